// A portlet on its own, for an anonymous user with no session. Links and resources work; nothing is ever stored.
import type { IncomingMessage } from "node:http";
import type { PortletDefinition } from "../../src/container/definitions.js";
import type { Container } from "../../src/container/host.js";
import type { Invocation } from "../../src/container/invocation.js";
import { traceOf } from "../../src/observe/trace.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { html, raw } from "../../src/text/html.js";
import { PREVIEW, type Addresses } from "../addresses.js";
import type { HttpCall } from "../call.js";
import { expectedFault } from "../faults.js";
import { NO_PREFERENCES } from "../management/sources.js";
import { wantedLocales } from "../markup/client.js";
import { Deadline, DeadlinePassed, renderTimeoutOf, type TimeoutSettings } from "../markup/deadline.js";
import { decodeParameters, decodeResourceId } from "../markup/parameters.js";
import type { Audience } from "./audience.js";
import { POLICIES, sendDocument } from "./document.js";
import { ACTION, createUrlWriter } from "./preview-urls.js";

export function previewPath({ handle }: PortletDefinition): string {
  return `/portlets/${PREVIEW}${encodeURIComponent(handle)}`;
}

export function browserLocales(request: IncomingMessage): string[] {
  return wantedLocales((request.headers["accept-language"] ?? "").split(",").map((range) => range.split(";")[0]!));
}

function sendNotice(call: HttpCall, status: number, text: string): void {
  sendDocument(call, "preview", status, "Preview", html`<p class="portlet-msg-alert">${text}</p>`);
}

export class Previews {
  constructor(
    private readonly container: Container,
    private readonly addresses: Addresses,
    private readonly settings: TimeoutSettings,
  ) {}

  /** Resolves to whether there is such a portlet. */
  async send(call: HttpCall, { status, hidden, maySee }: Audience, path: string): Promise<boolean> {
    if (path.endsWith(ACTION)) {
      sendNotice(call, 200, "A preview runs no actions. To try them, use a portal, or “wsrp dev”.");
      return true;
    }
    const portlet = this.container.catalog.portlets.get(path);
    if (hidden) sendNotice(call, status === 200 ? 403 : status, hidden);
    else if (!portlet || !maySee(portlet.application)) return false;
    else if (portlet.onlySecure && !this.addresses.isSecure(call.request)) {
      sendNotice(call, 403, "This portlet is shown only over HTTPS.");
    } else {
      await this.#show(call, portlet).catch((error: unknown) => {
        const fault = expectedFault(error);
        if (!fault) throw error;
        const message = error instanceof DeadlinePassed && renderTimeoutOf(this.settings, portlet).message;
        sendNotice(call, fault.fault.startsWith("Unsupported") ? 400 : 500, message || fault.message);
      });
    }
    return true;
  }

  async #show(call: HttpCall, portlet: PortletDefinition): Promise<void> {
    const { container, settings } = this;
    const query = new URLSearchParams(/\?(.*)/.exec(call.request.url ?? "")?.[1]);
    const deadline = new Deadline(call.response);
    const invocation = this.#invocationOf(call, portlet, query, deadline);
    const seconds = Math.min(renderTimeoutOf(settings, portlet).seconds, settings.limits.previewSeconds);
    const resource = query.get("resource");
    if (resource === null) {
      const { markup, title } = await deadline.race(container.render(invocation), portlet.handle, seconds);
      return sendDocument(call, "preview", 200, title ?? portlet.name, raw(markup));
    }
    const wanted = {
      ...invocation,
      resourceId: decodeResourceId(resource),
      parameters: decodeParameters(query.get("with")),
    };
    const { status, mimeType, body } = await deadline.race(container.resource(wanted), portlet.handle, seconds);
    const type = typeof body === "string" && !/charset=/i.test(mimeType) ? `${mimeType}; charset=utf-8` : mimeType;
    call.response.writeHead(status, { "content-type": type, "content-security-policy": POLICIES.preview }).end(body);
  }

  #invocationOf(call: HttpCall, portlet: PortletDefinition, query: URLSearchParams, deadline: Deadline): Invocation {
    const { request } = call;
    return {
      portlet: portlet.handle,
      windowId: "preview",
      namespace: "preview_",
      mode: query.get("mode") ?? "view",
      windowState: query.get("window") ?? "normal",
      renderParameters: decodeParameters(query.get("state")),
      publicParameters: decodeParameters(query.get("public")),
      locales: browserLocales(request),
      client: { userAgent: request.headers["user-agent"], secure: this.addresses.isSecure(request) },
      urls: createUrlWriter({
        handle: portlet.handle,
        current: query.toString(),
        filesUrl: this.addresses.file(request, portlet.application, ""),
      }),
      preferences: {
        stored: NO_PREFERENCES,
        store: () => Promise.reject(new WsrpFault("PortletStateChangeRequired", "A preview cannot store preferences.")),
      },
      signal: () => deadline.signal(),
      logFields: { requestId: traceOf(request).requestId },
    };
  }
}

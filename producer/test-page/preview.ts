// A portlet on its own, for an anonymous user with no session. Links and resources work; nothing is ever stored.
import type { IncomingMessage } from "node:http";
import type { PortletDefinition } from "../../src/container/definitions.js";
import type { Invocation, UrlRequest } from "../../src/container/invocation.js";
import { traceOf } from "../../src/observe/trace.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { isSecure } from "../../src/request-origin.js";
import { html, raw } from "../../src/text/html.js";
import { expectedFault } from "../faults.js";
import { fileAddress, PREVIEW, type Asking } from "../http/addresses.js";
import { NO_PREFERENCES } from "../management/sources.js";
import { wantedLocales } from "../markup/client.js";
import { Deadline, DeadlinePassed, renderTimeoutOf } from "../markup/deadline.js";
import { decodeParameters, decodeResourceId, encodeParameters, encodeResourceId } from "../markup/parameters.js";
import { audienceOf } from "./audience.js";
import { POLICIES, sendDocument } from "./document.js";

/** Where a portlet's forms and action links lead, after its handle. */
const ACTION = "/action";

export function previewPath({ handle }: PortletDefinition): string {
  return `/portlets/${PREVIEW}${encodeURIComponent(handle)}`;
}

export function browserLocales(request: IncomingMessage): string[] {
  return wantedLocales((request.headers["accept-language"] ?? "").split(",").map((range) => range.split(";")[0]!));
}

function previewUrl({ handle }: PortletDefinition, current: URLSearchParams, url: UrlRequest): string {
  if (url.type === "action") return `./${encodeURIComponent(handle)}${ACTION}`;
  const query = new URLSearchParams(current);
  query.set("state", encodeParameters(url.type === "render" ? url.parameters : (url.renderParameters ?? new Map())));
  if (url.publicParameters) {
    const shared = new Map([...decodeParameters(current.get("public")), ...url.publicParameters]);
    query.set("public", encodeParameters(new Map([...shared].filter(([, values]) => values.length > 0))));
  }
  if (url.mode) query.set("mode", url.mode);
  if (url.windowState) query.set("window", url.windowState);
  if (url.type === "resource") {
    query.set("resource", encodeResourceId(url.resourceId));
    query.set("with", encodeParameters(url.parameters));
  }
  return `?${query}`;
}

function invocationOf(
  asking: Asking,
  portlet: PortletDefinition,
  query: URLSearchParams,
  deadline: Deadline,
): Invocation {
  const { request, parts } = asking;
  return {
    portlet: portlet.handle,
    windowId: "preview",
    namespace: "preview_",
    mode: query.get("mode") ?? "view",
    windowState: query.get("window") ?? "normal",
    renderParameters: decodeParameters(query.get("state")),
    publicParameters: decodeParameters(query.get("public")),
    locales: browserLocales(request),
    client: { userAgent: request.headers["user-agent"], secure: isSecure(request, parts.host.trustProxy) },
    urls: {
      portletUrl: (url) => previewUrl(portlet, query, url),
      fileUrl: (path) => fileAddress(asking, portlet.application, path),
      proxyUrl: (url) => url,
    },
    preferences: {
      stored: NO_PREFERENCES,
      store: () => Promise.reject(new WsrpFault("PortletStateChangeRequired", "A preview cannot store preferences.")),
    },
    signal: () => deadline.signal(),
    logFields: { requestId: traceOf(request).requestId },
  };
}

function sendNotice(asking: Asking, status: number, text: string): void {
  sendDocument(asking, "preview", status, "Preview", html`<p class="portlet-msg-alert">${text}</p>`);
}

async function show(asking: Asking, portlet: PortletDefinition): Promise<void> {
  const { container, settings } = asking.parts;
  const query = new URLSearchParams(/\?(.*)/.exec(asking.request.url ?? "")?.[1]);
  const deadline = new Deadline(asking.response);
  const invocation = invocationOf(asking, portlet, query, deadline);
  const seconds = Math.min(renderTimeoutOf(settings, portlet).seconds, settings.limits.previewSeconds);
  const resource = query.get("resource");
  if (resource === null) {
    const { markup, title } = await deadline.race(container.render(invocation), portlet.handle, seconds);
    return sendDocument(asking, "preview", 200, title ?? portlet.name, raw(markup));
  }
  const wanted = {
    ...invocation,
    resourceId: decodeResourceId(resource),
    parameters: decodeParameters(query.get("with")),
  };
  const { status, mimeType, body } = await deadline.race(container.resource(wanted), portlet.handle, seconds);
  const type = typeof body === "string" && !/charset=/i.test(mimeType) ? `${mimeType}; charset=utf-8` : mimeType;
  asking.response.writeHead(status, { "content-type": type, "content-security-policy": POLICIES.preview }).end(body);
}

/** Resolves to whether there is such a portlet. */
export async function sendPreview(asking: Asking, path: string): Promise<boolean> {
  if (path.endsWith(ACTION)) {
    sendNotice(asking, 200, "A preview runs no actions. To try them, use a portal, or “wsrp dev”.");
    return true;
  }
  const { status, hidden, maySee } = audienceOf(asking);
  const portlet = asking.parts.container.catalog.portlets.get(path);
  if (hidden) sendNotice(asking, status === 200 ? 403 : status, hidden);
  else if (!portlet || !maySee(portlet.application)) return false;
  else if (portlet.onlySecure && !isSecure(asking.request, asking.parts.host.trustProxy)) {
    sendNotice(asking, 403, "This portlet is shown only over HTTPS.");
  } else {
    await show(asking, portlet).catch((error: unknown) => {
      const fault = expectedFault(error);
      if (!fault) throw error;
      const message = error instanceof DeadlinePassed && renderTimeoutOf(asking.parts.settings, portlet).message;
      sendNotice(asking, fault.fault.startsWith("Unsupported") ? 400 : 500, message || fault.message);
    });
  }
  return true;
}

import { quoted } from "../../src/protocol/message-error.js";
import type { RequestOf, ResponseOf } from "../../src/protocol/operations.js";
import type { MarkupType, PortletDescription, SessionContext } from "../../src/protocol/types.js";
import { describeFailure } from "../client/advice.js";
import { failureOf } from "../client/call-error.js";
import type { Connection } from "../client/remote/connection.js";
import { Conversation } from "../client/remote/conversation.js";
import { refusedField } from "../client/remote/fallbacks.js";
import { isFault } from "../client/remote/registrar.js";
import { releaseSessions } from "../client/remote/release-sessions.js";
import { digestOf } from "../client/remote/sessions.js";
import { withWishes } from "../client/remote/window-request.js";
import type { RemoteProducerSettings } from "../client/remote/settings.js";
import { checkInitCookie } from "../rules/cookies.js";
import type { Link } from "../rules/html-scan.js";
import { checkMarkup } from "../rules/markup.js";
import type { ProbeFindings } from "./findings.js";
import type { ProbeOptions } from "./options.js";
import type { PortletReport, Render } from "./report.js";
import type { ResourceCalls, ResourceSampler } from "./resources.js";

export const PROBE_NAME = "wsrp-probe";

const TEMPLATE =
  "/probe?type={wsrp-urlType}&n={wsrp-navigationalState}&i={wsrp-interactionState}&m={wsrp-mode}&w={wsrp-windowState}&u={wsrp-url}";
const userContext = { userContextKey: PROBE_NAME };

/** Renders portlets one call at a time, as one visitor. Unlike the portal, it reports every fault that it meets. */
export class Renderer {
  readonly #settings: RemoteProducerSettings;
  readonly #findings: ProbeFindings;
  readonly #options: ProbeOptions;
  readonly #connection: Connection;
  readonly #sampler: ResourceSampler;
  readonly #conversation = new Conversation();
  #timeoutsInARow = 0;

  constructor(
    connection: Connection,
    sampler: ResourceSampler,
    settings: RemoteProducerSettings,
    findings: ProbeFindings,
    options: ProbeOptions,
  ) {
    this.#settings = settings;
    this.#findings = findings;
    this.#options = options;
    this.#connection = connection;
    this.#sampler = sampler;
    this.#conversation.belongTo(connection.registrationId);
  }

  async renderAll(): Promise<PortletReport[]> {
    const { portlets } = this.#connection;
    const { place } = this.#findings;
    const wanted = this.#options.portlets;
    const patience = this.#settings.breaker.failures;
    for (const handle of wanted?.filter((one) => !portlets.has(one)) ?? []) {
      this.#findings.warning(
        "not-offered",
        `the producer does not offer ${quoted(handle)}`,
        "Probe without --portlet to list the handles.",
      );
    }
    const chosen = [...portlets.values()].filter(({ portletHandle }) => wanted?.includes(portletHandle) ?? true);
    const reports: PortletReport[] = [];
    for (const portlet of chosen) {
      const report: PortletReport = {
        handle: portlet.portletHandle,
        title: portlet.title?.value,
        renders: [],
        resources: [],
      };
      reports.push(report);
      for (const [type, mode] of portlet.markupTypes.flatMap((one) =>
        [...new Set(one.modes)].map((name) => [one, name] as const),
      )) {
        if (this.#options.signal?.aborted || this.#timeoutsInARow >= patience) break;
        this.#findings.place = `${place}, ${report.handle}, ${mode}`;
        this.#options.progress?.(`Rendering ${this.#findings.place} (${reports.length} of ${chosen.length})`);
        const { links = [], ...render } = await this.#render(portlet, type, mode);
        report.renders.push(render);
        await this.#sampler.sample(links, this.#resourceCalls(portlet, type, render), report.resources);
      }
    }
    this.#findings.place = place;
    if (this.#timeoutsInARow >= patience) {
      this.#findings.note(
        "gave-up",
        `rendering stopped after ${patience} timeouts in a row`,
        "Probe single portlets with --portlet.",
      );
    }
    await this.#release();
    return reports;
  }

  #requestFor(portlet: PortletDescription, type: MarkupType, mode: string, mimeType: string): RequestOf<"getMarkup"> {
    const { portletHandle } = portlet;
    const sessionID = this.#conversation.sessions.get(portletHandle)?.id;
    const templates = portlet.doesUrlTemplateProcessing
      ? { defaultTemplate: TEMPLATE, secureDefaultTemplate: TEMPLATE }
      : undefined;
    return {
      registrationContext: this.#connection.registrationContext,
      portletContext: { portletHandle },
      runtimeContext: {
        userAuthentication: "wsrp:none",
        portletInstanceKey: digestOf(portletHandle),
        namespacePrefix: "probe_",
        templates,
        sessionParams: sessionID ? { sessionID } : undefined,
      },
      userContext,
      markupParams: {
        secureClientCommunication: Boolean(portlet.onlySecure || portlet.defaultMarkupSecure),
        locales: this.#settings.locales ?? [type.locales?.find((locale) => locale !== "*") ?? "en"],
        mimeTypes: [mimeType],
        mode,
        windowState: "wsrp:normal",
        // Liferay fails without this element.
        clientData: { userAgent: PROBE_NAME },
        markupCharacterSets: ["UTF-8"],
      },
    };
  }

  async #render(portlet: PortletDescription, type: MarkupType, mode: string): Promise<Render & { links?: Link[] }> {
    const mimeType = /^(\*|text)(\/\*)?$/.test(type.mimeType) ? "text/html" : type.mimeType;
    const group = this.#connection.cookieGroupOf(portlet.portletHandle);
    await this.#initCookie(group);
    const request = this.#requestFor(portlet, type, mode, mimeType);
    const started = performance.now();
    const elapsed = (): number => Math.round(performance.now() - started);
    try {
      const { markupContext, sessionContext } = await this.#getMarkup(request, group);
      const milliseconds = elapsed();
      this.#timeoutsInARow = 0;
      this.#keepSession(portlet, sessionContext);
      if (milliseconds > this.#settings.timeoutSeconds * 500) {
        this.#findings.warning(
          "slow",
          "rendering took more than half of the timeout",
          "Speed the portlet up, or raise timeoutSeconds for its window.",
        );
      }
      return {
        links: checkMarkup(markupContext, { mimeType, templateStarts: ["/probe?"] }, this.#findings),
        mode,
        mimeType,
        milliseconds,
        bytes: Buffer.byteLength(markupContext.itemString || markupContext.itemBinary || ""),
      };
    } catch (error) {
      this.#timeoutsInARow = failureOf(error) === "timeout" ? this.#timeoutsInARow + 1 : 0;
      if (mode !== "wsrp:view" && isFault(error, "AccessDenied")) {
        this.#findings.note("mode-denied", describeFailure(error), "Nothing, if this mode is only for certain users.");
      } else if (failureOf(error) === "timeout") {
        this.#findings.error(
          "timeout",
          `no markup came within ${this.#settings.timeoutSeconds} s`,
          "Find what the portlet waits for. If it is only slow, raise timeoutSeconds; here, --timeout.",
        );
      } else this.#findings.failure("render", error);
      return { mode, mimeType, milliseconds: elapsed() };
    }
  }

  #keepSession({ portletHandle }: PortletDescription, context: SessionContext | undefined): void {
    const group = this.#connection.cookieGroupOf(portletHandle);
    if (context?.sessionID) this.#conversation.setSession(portletHandle, { id: context.sessionID, group, usedAt: 0 });
  }

  #resourceCalls(portlet: PortletDescription, type: MarkupType, { mode, mimeType }: Render): ResourceCalls {
    const cookies = this.#conversation.group(this.#connection.cookieGroupOf(portlet.portletHandle)).jar;
    return {
      cookies,
      getResource: async ({ resourceID = "", resourceState, resourceCacheability, navigationalState }) => {
        const { markupParams, ...contexts } = this.#requestFor(portlet, type, mode, mimeType);
        const resourceParams = {
          ...markupParams,
          clientData: { ...markupParams.clientData, requestVerb: "GET" },
          navigationalContext: { opaqueValue: navigationalState },
          resourceID,
          resourceState,
          resourceCacheability,
          portletStateChange: "readOnly" as const,
        };
        const response = await this.#connection.channel.send(
          "getResource",
          { ...contexts, resourceParams },
          { cookies },
        );
        this.#keepSession(portlet, response.sessionContext);
        return response.resourceContext;
      },
    };
  }

  /** A producer that needs optional elements would fail every render, and so hide whatever else is wrong. */
  async #getMarkup(request: RequestOf<"getMarkup">, group: string): Promise<ResponseOf<"getMarkup">> {
    const { channel } = this.#connection;
    const cookies = this.#conversation.group(group).jar;
    try {
      return await channel.send("getMarkup", request, { cookies });
    } catch (error) {
      if (refusedField(error) !== "padding") throw error;
      const padded = withWishes(request, { ...request.markupParams, padding: "contexts" });
      const response = await channel.send("getMarkup", padded, { cookies });
      this.#findings.warning(
        "optional-elements",
        "getMarkup fails unless sessionParams and navigationalContext are sent, though both are optional",
        "This portal notices that and sends them. Other consumers may not.",
      );
      return response;
    }
  }

  async #initCookie(name: string): Promise<void> {
    const { channel, description, registrationContext } = this.#connection;
    const group = this.#conversation.group(name);
    if (group.initialised || (description.requiresInitCookie ?? "none") === "none") return;
    group.initialised = true;
    try {
      await channel.send("initCookie", { registrationContext, userContext }, { cookies: group.jar });
    } catch (error) {
      return this.#findings.failure("init-cookie", error);
    }
    checkInitCookie(group.jar, channel.urls.Markup!, this.#findings);
  }

  async #release(): Promise<void> {
    try {
      await Promise.all(releaseSessions(this.#connection, this.#conversation, { userContext }));
    } catch (error) {
      this.#findings.warning(
        "release-sessions",
        `releaseSessions failed: ${describeFailure(error)}`,
        "Sessions will last until they expire. Look in the producer's log.",
      );
    }
  }
}

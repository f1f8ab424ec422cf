// Everything that one call to one window's portlet needs, gathered from the request, the producer and the database.
import type {
  MarkupParams,
  NamedString,
  PortletContext,
  RuntimeContext,
  UserContext,
} from "../../src/protocol/types.js";
import { matchLocale } from "../../src/text/locale.js";
import { timedOut } from "../client/call-error.js";
import type { Connection, Conversation, WindowCallOptions } from "../client/remote/index.js";
import { resolvePortlet, type Resolved, type WindowRows } from "./clones/resolve.js";
import type { LinkRules } from "./markup/split-text.js";
import type { PlacedWindow } from "./page-plan.js";
import type { PageRequest } from "./page-request.js";
import { factsOf, NORMAL, VIEW, type PortletFacts } from "./portlet-facts.js";
import type { ProducerEntry } from "./producers.js";
import type { WindowView } from "./types.js";
import type { PageState } from "./url/page-state.js";
import { URL_TEMPLATES } from "./url/templates.js";
import { WindowFailure } from "./window-failure.js";

const CHARACTER_SETS = ["UTF-8"];

export function timeoutOf(window: PlacedWindow, producer: ProducerEntry): number {
  return (window.settings.timeoutSeconds ?? producer.settings.timeoutSeconds) * 1000;
}

export class WindowCall implements LinkRules {
  readonly request: PageRequest;
  readonly window: PlacedWindow;
  readonly producer: ProducerEntry;
  readonly connection: Connection;
  readonly portlet: PortletFacts;
  readonly rows: WindowRows;
  readonly resolved: Resolved;
  readonly modes: string[];
  readonly namespace: string;
  readonly signer: LinkRules["signer"];
  readonly storedStates: LinkRules["storedStates"];

  constructor(
    request: PageRequest,
    window: PlacedWindow,
    producer: ProducerEntry,
    connection: Connection,
    rows: WindowRows,
  ) {
    const handle = window.settings.portlet;
    const description = connection.portlets.get(handle);
    if (!description) {
      const some = [...connection.portlets.keys()].slice(0, 10).join(", ") || "none";
      throw new WindowFailure("missing", `${producer.settings.name} offers no portlet "${handle}"; it offers ${some}`);
    }
    if (description.onlySecure && !request.options.secure) {
      throw new WindowFailure("insecure", `the portlet ${handle} may be shown only over HTTPS`);
    }
    this.request = request;
    this.window = window;
    this.producer = producer;
    this.connection = connection;
    this.portlet = factsOf(description);
    this.rows = rows;
    this.resolved = resolvePortlet(rows, handle, connection.registrationId);
    this.modes = request.options.editDefaults ? this.portlet.designersModes : this.portlet.modes;
    this.namespace = request.options.namespaceSalt
      ? `${window.namespace}${request.options.namespaceSalt}_`
      : window.namespace;
    this.signer = request.parts.signer;
    this.storedStates = request.parts.storedStates;
  }

  /** The same call with another portlet context. */
  withRows(rows: WindowRows): WindowCall {
    return new WindowCall(this.request, this.window, this.producer, this.connection, rows);
  }

  /** What the portlet is asked for. A portal can minimise or enlarge a window whose portlet knows nothing of that. */
  viewIn(state: PageState): WindowView {
    const { mode, windowState } = state.windowOf(this.window.id);
    const offered = this.portlet.windowStates;
    const nearest = windowState === "wsrp:solo" && offered.includes("wsrp:maximized") ? "wsrp:maximized" : NORMAL;
    return {
      mode: this.modes.includes(mode) ? mode : VIEW,
      windowState: offered.includes(windowState) ? windowState : nearest,
    };
  }

  contexts(): { portletContext: PortletContext; runtimeContext: RuntimeContext; userContext: UserContext | undefined } {
    const { options, visitor } = this.request;
    return {
      portletContext: this.resolved.context,
      runtimeContext: {
        userAuthentication: visitor.user ? "wsrp:password" : "wsrp:none",
        portletInstanceKey: options.editDefaults ? `${this.window.key}/defaults` : this.window.key,
        namespacePrefix: this.namespace,
        templates: this.portlet.description.doesUrlTemplateProcessing
          ? URL_TEMPLATES[this.connection.version]
          : undefined,
      },
      userContext: this.request.userContextFor(this.producer),
    };
  }

  markupParams(state: PageState, validateTag?: string, attributes: NamedString[] = []): MarkupParams {
    const { request, device, options } = this.request;
    const { mode, windowState } = this.viewIn(state);
    const opaqueValue = state.windowOf(this.window.id).navigationalState;
    const publicValues = state.publicValuesFor(this.portlet);
    return {
      secureClientCommunication: options.secure,
      locales: this.#locales(),
      mimeTypes: this.portlet.mimeTypes,
      mode,
      windowState,
      clientData: {
        userAgent: request.headers["user-agent"],
        clientAttributes: [{ name: "device-class", value: device }, ...attributes],
        requestVerb: request.method,
      },
      navigationalContext: opaqueValue || publicValues ? { opaqueValue, publicValues } : undefined,
      markupCharacterSets: CHARACTER_SETS,
      validateTag,
      validNewModes: this.modes,
      validNewWindowStates: this.portlet.windowStates,
    };
  }

  /** Some producers fault unless the list has a locale that the portlet declares. */
  #locales(): string[] {
    const wanted = this.request.locales as string[];
    const offered = this.portlet.locales;
    if (offered.length === 0 || offered.includes(wanted[0]!)) return wanted;
    const nearest = matchLocale(wanted, offered) ?? offered[0]!;
    return wanted.includes(nearest) ? wanted : [...wanted, nearest];
  }

  options(conversation: Conversation, deadline: number): WindowCallOptions {
    const timeoutMs = Math.ceil(deadline - performance.now());
    if (timeoutMs <= 0) throw timedOut(this.producer.settings.name, timeoutOf(this.window, this.producer));
    return {
      conversation,
      portlet: this.window.settings.portlet,
      circuit: this.window.key,
      secure: this.portlet.wantsSecure || this.request.securedWindow === this.window.id,
      timeoutMs,
      traceparent: this.request.trace.traceparent,
      userName: this.request.visitor.userName,
    };
  }

  /** Stores what the producer's reply did to the visitor's cookies and sessions, before the visitor can act on it. */
  saveConversation(): Promise<void> | undefined {
    const { request } = this;
    return request.conversations.save(this.producer.settings.name)?.catch(request.warnOf("could not store a session"));
  }
}

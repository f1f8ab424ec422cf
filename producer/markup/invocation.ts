import type {
  Client,
  Invocation,
  ParameterMap,
  PreferenceStore,
  SessionData,
  UrlWriter,
  User,
} from "../../src/container/invocation.js";
import { traceOf } from "../../src/observe/trace.js";
import { NAMESPACE_TOKEN } from "../../src/protocol/url-parameters.js";
import { CLIENT_HEADER, readClientHeader } from "../../src/protocol/v1/client-header.js";
import { toPortletClient, wantedLocales } from "./client.js";
import { MODES, WINDOW_STATES } from "./modes.js";
import { decodeParameters, fromNamedStrings } from "./parameters.js";
import { toPortletUser } from "./user.js";
import type { PortletWindow } from "./window.js";

/** A prefix is written into ids and scripts as it is, so one that is no identifier is left to the consumer. */
const IDENTIFIER = /^[\w$.:-]{1,255}$/;

/** A window's request in the container's terms. What few portlets read is worked out only when one does. */
export class WindowInvocation implements Invocation {
  readonly portlet: string;
  readonly windowId: string;
  readonly namespace: string;
  readonly mimeTypes: string[];
  readonly locales: string[];
  readonly urls: UrlWriter;
  readonly preferences: PreferenceStore;
  readonly etag: string | undefined;
  readonly signal: () => AbortSignal;
  mode: string;
  windowState: string;
  renderParameters: ParameterMap;
  publicParameters: ParameterMap;
  readonly #window: PortletWindow;
  #user: User | undefined;
  #client: Client | undefined;
  #allowedModes: string[] | undefined;
  #allowedWindowStates: string[] | undefined;

  constructor(window: PortletWindow, urls: UrlWriter) {
    const { params, definition } = window;
    const { namespacePrefix } = window.request.runtimeContext;
    this.#window = window;
    this.portlet = definition.handle;
    this.windowId = window.id;
    this.namespace = IDENTIFIER.test(namespacePrefix) ? namespacePrefix : NAMESPACE_TOKEN;
    this.mimeTypes = params.mimeTypes;
    this.locales = wantedLocales(params.locales);
    this.urls = urls;
    this.preferences = window.preferences;
    this.etag = params.validateTag || undefined;
    this.signal = () => window.deadline.signal();
    this.mode = MODES.read(params.mode, definition);
    this.windowState = WINDOW_STATES.read(params.windowState, definition);
    this.renderParameters = decodeParameters(params.navigationalContext?.opaqueValue);
    this.publicParameters = fromNamedStrings(params.navigationalContext?.publicValues);
  }

  get allowedModes(): string[] | undefined {
    const { params, caller, definition } = this.#window;
    return (this.#allowedModes ??= MODES.allowed(params.validNewModes, caller.registration?.data.modes, definition));
  }

  get allowedWindowStates(): string[] | undefined {
    const { params, caller, definition } = this.#window;
    const announced = caller.registration?.data.windowStates;
    return (this.#allowedWindowStates ??= WINDOW_STATES.allowed(params.validNewWindowStates, announced, definition));
  }

  get user(): User {
    const { request, call } = this.#window;
    return (this.#user ??= toPortletUser(this.#window.user, request.runtimeContext.userAuthentication, call));
  }

  get client(): Client {
    if (this.#client) return this.#client;
    const { params, call } = this.#window;
    const clientAttributes = call.version === 1 ? readClientHeader(call.request.headers[CLIENT_HEADER]) : undefined;
    const given = clientAttributes ? { ...params, clientData: { ...params.clientData, clientAttributes } } : params;
    const client = (this.#client = toPortletClient(given));
    if (call.request.headers.cookie) client.headers = this.#window.cookies.addTo(client.headers);
    return client;
  }

  get portalModes(): string[] | undefined {
    const { caller, definition } = this.#window;
    return MODES.allowed(undefined, caller.registration?.data.modes, definition);
  }

  get portalWindowStates(): string[] | undefined {
    const { caller, definition } = this.#window;
    return WINDOW_STATES.allowed(undefined, caller.registration?.data.windowStates, definition);
  }

  get portalInfo(): string | undefined {
    return this.#window.caller.registration?.data.consumerAgent || undefined;
  }

  get portalProperties(): Record<string, string> | undefined {
    return this.#window.caller.registration?.data.properties;
  }

  get session(): SessionData | undefined {
    return this.#window.session.attributes;
  }

  get logFields(): object {
    return { requestId: traceOf(this.#window.call.request).requestId };
  }
}

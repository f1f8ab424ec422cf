import { QName, type PortalContext, type PortletRequest } from "../../portlet/index.js";
import type * as Api from "../../portlet/index.js";
import type { ParameterMap, PortletEvent, RenderInvocation } from "../invocation.js";
import type { Call } from "./call.js";
import { parseCookies } from "./cookies.js";
import { checkName } from "./java-rules.js";
import { mergeParameters } from "./parameters.js";
import { containerAttribute, headersOf, portalContextOf } from "./surroundings.js";

export class Request implements PortletRequest {
  readonly #call: Call;
  readonly #parameters: ParameterMap;
  #attributes: Map<string, unknown> | undefined;

  constructor(call: Call, privateParameters: ParameterMap) {
    this.#call = call;
    this.#parameters = privateParameters;
  }

  get preferences(): Api.PortletPreferences {
    return this.#call.preferences;
  }

  get signal(): AbortSignal {
    return this.#call.signal;
  }

  #publicValues(name: string): readonly string[] | undefined {
    return this.#call.slot.publicNames.has(name) ? this.#call.invocation.publicParameters?.get(name) : undefined;
  }

  getParameter(name: string): string | null {
    checkName(this.#call, name);
    return this.#parameters.get(name)?.[0] ?? this.#publicValues(name)?.[0] ?? null;
  }

  getParameterValues(name: string): string[] | null {
    checkName(this.#call, name);
    const values = [...(this.#parameters.get(name) ?? []), ...(this.#publicValues(name) ?? [])];
    return values.length ? values : null;
  }

  getParameterNames(): string[] {
    return [...this.getParameterMap().keys()];
  }

  getParameterMap(): Map<string, string[]> {
    return mergeParameters(this.#parameters, this.getPublicParameterMap());
  }

  getPrivateParameterMap(): Map<string, string[]> {
    return mergeParameters(this.#parameters);
  }

  getPublicParameterMap(): Map<string, string[]> {
    return mergeParameters(
      new Map([...this.#call.slot.publicNames].map((name) => [name, this.#publicValues(name) ?? []])),
    );
  }

  getPortletMode(): string {
    return this.#call.invocation.mode;
  }

  getWindowState(): string {
    return this.#call.invocation.windowState;
  }

  isPortletModeAllowed(mode: string): boolean {
    return this.#call.allowsMode(mode.toLowerCase());
  }

  isWindowStateAllowed(state: string): boolean {
    return this.#call.allowsWindowState(state.toLowerCase());
  }

  getWindowID(): string {
    return this.#call.invocation.windowId;
  }

  getPreferences(): Api.PortletPreferences {
    return this.#call.preferences;
  }

  getPortletSession(create?: true): Api.PortletSession;
  getPortletSession(create: boolean): Api.PortletSession | null;
  getPortletSession(create = true): Api.PortletSession | null {
    return this.#call.session.open(create);
  }

  getRequestedSessionId(): string | null {
    return this.#call.session.requestedId;
  }

  isRequestedSessionIdValid(): boolean {
    const { session } = this.#call;
    return session.requestedId !== null && session.read(session.prefix)?.includes(session.requestedId) === true;
  }

  getAttribute<T>(name: string): T | null {
    checkName(this.#call, name);
    return (this.#attributes?.get(name) ?? containerAttribute(this.#call, name) ?? null) as T | null;
  }

  setAttribute(name: string, value: unknown): void {
    checkName(this.#call, name);
    if (value === null || value === undefined) this.removeAttribute(name);
    else (this.#attributes ??= new Map()).set(name, value);
  }

  removeAttribute(name: string): void {
    checkName(this.#call, name);
    this.#attributes?.delete(name);
  }

  getAttributeNames(): string[] {
    return [...(this.#attributes?.keys() ?? [])];
  }

  getProperty(name: string): string | null {
    return this.getProperties(name)[0] ?? null;
  }

  getProperties(name: string): string[] {
    const wanted = name.toLowerCase();
    return headersOf(this.#call).flatMap(([key, value]) => (key === wanted ? value : []));
  }

  getPropertyNames(): string[] {
    return [...new Set(headersOf(this.#call).map(([name]) => name))];
  }

  getCookies(): Api.Cookie[] {
    return this.getProperties("cookie").flatMap(parseCookies);
  }

  getDeviceClass(): string | null {
    return this.#call.invocation.client?.deviceClass ?? null;
  }

  getRemoteUser(): string | null {
    return this.#call.invocation.user?.name ?? null;
  }

  getUserPrincipal(): { getName(): string } | null {
    const name = this.getRemoteUser();
    return name === null ? null : { getName: () => name };
  }

  getAuthType(): string | null {
    return this.#call.invocation.user?.authType ?? null;
  }

  isUserInRole(role: string): boolean {
    const link = this.#call.slot.definition.roles.find(({ name }) => name === role)?.link ?? role;
    return this.#call.invocation.user?.roles?.includes(link) ?? false;
  }

  getLocale(): string {
    return this.#call.locale;
  }

  getLocales(): string[] {
    return [...new Set([this.#call.locale, ...this.#call.invocation.locales])];
  }

  getResponseContentType(): string {
    return this.#call.mimeType;
  }

  getResponseContentTypes(): string[] {
    return this.#call.mimeTypes;
  }

  getPortalContext(): PortalContext {
    return portalContextOf(this.#call);
  }

  getContextPath(): string {
    return `/${encodeURIComponent(this.#call.slot.definition.application)}`;
  }

  isSecure(): boolean {
    return this.#call.invocation.client?.secure ?? false;
  }

  getScheme(): string {
    return this.isSecure() ? "https" : "http";
  }

  getServerName(): string {
    return this.#call.invocation.client?.host?.replace(/:\d+$/, "") ?? "localhost";
  }

  getServerPort(): number {
    return Number(/:(\d+)$/.exec(this.#call.invocation.client?.host ?? "")?.[1] ?? (this.isSecure() ? 443 : 80));
  }
}

export class RenderRequest extends Request implements Api.RenderRequest {
  readonly #invocation: RenderInvocation;

  constructor(call: Call, invocation: RenderInvocation) {
    super(call, invocation.renderParameters);
    this.#invocation = invocation;
  }

  getETag(): string | null {
    return this.#invocation.etag ?? null;
  }
}

export class EventRequest extends Request implements Api.EventRequest {
  readonly #event: Api.Event;

  constructor(call: Call, { name, value }: PortletEvent) {
    super(call, call.invocation.renderParameters);
    const qname = QName.valueOf(name);
    this.#event = {
      getName: () => qname.getLocalPart(),
      getQName: () => qname,
      getValue: <T>() => (value ?? null) as T | null,
    };
  }

  getEvent(): Api.Event {
    return this.#event;
  }

  getMethod(): string {
    return "POST";
  }
}

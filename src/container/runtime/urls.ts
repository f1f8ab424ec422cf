import { IllegalStateException, ResourceURL } from "../../portlet/index.js";
import type { BaseURL, ParameterValue, ParameterValues, PortletURL } from "../../portlet/index.js";
import type { CacheLevel } from "../../portlet/url.js";
import { AS_HTML, escapeHtml } from "../../text/html.js";
import type { Cacheability, ResourceInvocation, UrlRequest } from "../invocation.js";
import type { Call } from "./call.js";
import { checkName } from "./java-rules.js";
import { entriesOf, mergeParameters, toValues } from "./parameters.js";

export const CACHE_LEVELS = { full: ResourceURL.FULL, portlet: ResourceURL.PORTLET, page: ResourceURL.PAGE } as const;
/** From the least state to the most. */
const CACHE_ORDER = Object.keys(CACHE_LEVELS) as Cacheability[];

/** The most state that a URL made in this call can carry: a resource has only what its own URL had. */
function cacheabilityOf(call: Call): Cacheability {
  return call.phase === "RESOURCE_PHASE" ? ((call.invocation as ResourceInvocation).cacheability ?? "page") : "page";
}

abstract class Url implements BaseURL {
  protected readonly parameters = new Map<string, string[]>();
  protected secure: boolean | undefined;
  #filtered = false;

  constructor(protected readonly call: Call) {}

  setParameter(name: string, value: ParameterValue): this {
    checkName(this.call, name);
    const values = toValues(value);
    if (values.length) this.parameters.set(name, values);
    else this.parameters.delete(name);
    return this;
  }

  setParameters(parameters: ParameterValues): this {
    if (this.parameters.size) this.parameters.clear();
    for (const [name, value] of entriesOf(parameters)) this.setParameter(name, value);
    return this;
  }

  getParameterMap(): Map<string, string[]> {
    return mergeParameters(this.parameters);
  }

  setSecure(secure: boolean): this {
    this.secure = secure;
    return this;
  }

  setProperty(): this {
    return this;
  }

  addProperty(): this {
    return this;
  }

  write(out: { write(text: string): unknown }, escapeXml = true): void {
    out.write(escapeXml ? this[AS_HTML]() : this.toString());
  }

  toString(): string {
    const url = this.call.invocation.urls.portletUrl(this.#finished());
    this.call.writtenUrls.push(url);
    return url;
  }

  [AS_HTML](): string {
    return this.call.invocation.urls.escapedUrl?.(this.#finished()) ?? escapeHtml(this.toString());
  }

  #finished(): UrlRequest {
    // Once only, so that a URL which is written twice is not changed twice, and a listener may itself write it.
    if (!this.#filtered) {
      this.#filtered = true;
      this.filter();
    }
    return this.describe();
  }

  toJSON(): string {
    return this.toString();
  }

  protected abstract filter(): void;
  protected abstract describe(): UrlRequest;
}

export class StateUrl extends Url implements PortletURL {
  readonly #type: "render" | "action";
  #mode: string | undefined;
  #windowState: string | undefined;
  #fragment: string | undefined;
  #removed: Set<string> | undefined;

  constructor(call: Call, type: "render" | "action") {
    super(call);
    this.#type = type;
    if (cacheabilityOf(call) !== "page") {
      throw new IllegalStateException(`A ${type} URL can only be made by a resource whose cacheability is PAGE.`);
    }
  }

  override setParameter(name: string, value: ParameterValue): this {
    if (value === null || value === undefined) this.removePublicRenderParameter(name);
    return super.setParameter(name, value);
  }

  setPortletMode(mode: string): this {
    this.#mode = this.call.checkedMode(mode);
    return this;
  }

  getPortletMode(): string | null {
    return this.#mode ?? null;
  }

  setWindowState(state: string): this {
    this.#windowState = this.call.checkedWindowState(state);
    return this;
  }

  getWindowState(): string | null {
    return this.#windowState ?? null;
  }

  setFragmentIdentifier(fragment: string): this {
    this.#fragment = fragment;
    return this;
  }

  removePublicRenderParameter(name: string): this {
    if (!this.call.slot.publicNames.has(name)) return this;
    (this.#removed ??= new Set()).add(name);
    if (this.#type === "render") this.parameters.delete(name);
    return this;
  }

  protected filter(): void {
    for (const listener of this.call.slot.application.listeners) {
      if (this.#type === "render") listener.filterRenderURL?.(this);
      else listener.filterActionURL?.(this);
    }
  }

  protected describe(): UrlRequest {
    const { publicNames } = this.call.slot;
    let parameters = this.parameters;
    let publicParameters: Map<string, string[]> | undefined;
    if (publicNames.size) {
      const shared = this.#type === "render" ? [...parameters].filter(([name]) => publicNames.has(name)) : [];
      const changes = [...[...(this.#removed ?? [])].map((name): [string, string[]] => [name, []]), ...shared];
      if (changes.length) publicParameters = new Map(changes);
      if (shared.length) parameters = new Map([...parameters].filter(([name]) => !publicNames.has(name)));
    }
    return {
      type: this.#type,
      parameters,
      publicParameters,
      renderParameters: this.#type === "action" ? this.call.invocation.renderParameters : undefined,
      mode: this.#mode,
      windowState: this.#windowState,
      secure: this.secure,
      fragment: this.#fragment,
    };
  }
}

export class ResourceUrl extends Url implements ResourceURL {
  #id: string | undefined;
  #cacheability = cacheabilityOf(this.call);

  setResourceID(id: string): this {
    this.#id = id;
    return this;
  }

  getResourceID(): string | null {
    return this.#id ?? null;
  }

  setCacheability(level: CacheLevel): this {
    const wanted = CACHE_ORDER.find((name) => CACHE_LEVELS[name] === level);
    if (!wanted) throw new TypeError("The cacheability must be ResourceURL.FULL, PORTLET or PAGE.");
    if (CACHE_ORDER.indexOf(wanted) > CACHE_ORDER.indexOf(cacheabilityOf(this.call))) {
      throw new IllegalStateException("A resource cannot make a URL that carries more state than its own did.");
    }
    this.#cacheability = wanted;
    return this;
  }

  getCacheability(): CacheLevel {
    return CACHE_LEVELS[this.#cacheability];
  }

  protected filter(): void {
    for (const listener of this.call.slot.application.listeners) listener.filterResourceURL?.(this);
  }

  protected describe(): UrlRequest {
    return {
      type: "resource",
      parameters: this.parameters,
      renderParameters: this.#cacheability === "full" ? undefined : this.call.invocation.renderParameters,
      secure: this.secure,
      resourceId: this.#id,
      cacheability: this.#cacheability,
    };
  }
}

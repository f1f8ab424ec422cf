// `page` in a converted page: the tags of JSTL core, of JSP itself and of the portlet library.
import { PortletException } from "../../portlet/index.js";
import { raw, type Html } from "../../text/html.js";
import { el } from "./el.js";
import { Formats, type FindBundle } from "./fmt.js";
import { fn } from "./fn.js";
import { loop } from "./loop.js";
import { get, isWritable, setProperty } from "./properties.js";
import { Scopes, type Exchange, type Scope } from "./scopes.js";
import { TagCall } from "./tag-call.js";
import { fileUrl, markUrl, portletUrl, withQuery, type Attributes, type Parameters } from "./urls.js";
import { isNull, toBoolean, toDouble, toText, trim } from "./values.js";

/** What a page hands to a fragment or a tag file, among the template's data. */
const INHERITED = Symbol("inherited");

interface Inherited {
  scopes: Scopes;
  fmt: Formats;
  tag?: TagCall;
}

type Include = (path: string, data: { [INHERITED]: Inherited | undefined }) => string;

class NotPortedError extends PortletException {}

class Page {
  constructor(
    private readonly exchange: Exchange,
    private readonly state: Inherited,
    private readonly render: Include,
  ) {}

  get namespace(): string {
    return this.exchange.response.getNamespace();
  }

  /** With no scope, `null` removes the variable from every scope, as `c:set` does. */
  set(name: string, value: unknown, scope?: Scope): void {
    if (isNull(value) && !scope) this.state.scopes.remove(name);
    else this.state.scopes.set(name, value, scope ?? "page");
  }

  readonly setProperty = setProperty;

  /** Sets a property from a parameter, or with `*` each property that has one. */
  setFromParameter(bean: unknown, property: string, parameter = property): void {
    const { request } = this.exchange;
    const pairs = property === "*" ? request.getParameterNames().map((name) => [name, name]) : [[property, parameter]];
    for (const [name, from] of pairs as [string, string][]) {
      const value = request.getParameter(from);
      if (!value || (property === "*" && !isWritable(bean, name))) continue;
      // Java goes by the property's declared type, and the nearest thing to that is what it holds now.
      const held = get(bean, name);
      if (Array.isArray(held)) setProperty(bean, name, request.getParameterValues(from));
      else if (typeof held === "boolean") setProperty(bean, name, value === "on" || toBoolean(value));
      else setProperty(bean, name, typeof held === "number" ? toDouble(value) : value);
    }
  }

  /** Returns whether the bean had to be made. */
  useBean(name: string, scope: Scope, create?: () => unknown): boolean {
    const found = this.state.scopes.get(name, scope);
    if (isNull(found) && !create) throw new PortletException(`Put the bean ${name} into the ${scope} scope first.`);
    if (isNull(found)) this.state.scopes.set(name, create!(), scope);
    return isNull(found);
  }

  each(attributes: Attributes): Generator<unknown> {
    return loop(this.state.scopes, attributes);
  }

  /** The body of a tag that is used as a value. */
  readonly trim = trim;

  /** Gathers what `param` tags add, where they stand in loops or conditions. */
  collect(body: (add: (item: unknown) => void) => unknown): unknown[] {
    const items: unknown[] = [];
    body((item) => items.push(item));
    return items;
  }

  catch(name: string | undefined, body: () => void): void {
    try {
      body();
      if (name) this.set(name, null, "page");
    } catch (error) {
      if (error instanceof NotPortedError) throw error;
      if (name) this.set(name, error);
    }
  }

  url(value: unknown, parameters: Parameters = {}): Html {
    return fileUrl(this.exchange, value, parameters);
  }

  encodeURL(value: unknown): Html {
    return markUrl(this.exchange.response.encodeURL(toText(value)));
  }

  renderURL(parameters: Parameters = {}, attributes: Attributes = {}): Html {
    return portletUrl(this.exchange, "render", parameters, attributes);
  }

  actionURL(parameters: Parameters = {}, attributes: Attributes = {}): Html {
    return portletUrl(this.exchange, "action", parameters, attributes);
  }

  resourceURL(parameters: Parameters = {}, attributes: Attributes = {}): Html {
    return portletUrl(this.exchange, "resource", parameters, attributes);
  }

  /** Another page, with variables of its own. */
  include(path: unknown, parameters: Parameters = {}): Html {
    return raw(this.render(withQuery(toText(path), parameters), { [INHERITED]: undefined }));
  }

  /** A part of this page, which shares its variables. */
  fragment(path: string): Html {
    return raw(this.render(path, { [INHERITED]: this.state }));
  }

  tag(path: string, attributes: Attributes = {}, body?: () => string): Html {
    const scopes = new Scopes(this.exchange);
    const tag = new TagCall(scopes, this.state.scopes, attributes, body);
    const markup = this.render(path, { [INHERITED]: { scopes, tag, fmt: this.state.fmt.forScopes(scopes) } });
    tag.end();
    return raw(markup);
  }

  /** Stands where Java was. The page must not go on without it: it may have been what kept something hidden. */
  todo(what: string): never {
    throw new NotPortedError(`This ${what} is not ported yet.`);
  }
}

/** The function that a converted page calls on its first line, to get its helpers. */
export function jspPageFor(exchange: Exchange, findBundle: FindBundle) {
  return (data: { [INHERITED]?: Inherited }, include: Include): object => {
    const scopes = data[INHERITED]?.scopes ?? new Scopes(exchange);
    const state = data[INHERITED] ?? { scopes, fmt: new Formats(exchange, scopes, findBundle) };
    const $ = (path: string, ...keys: unknown[]): unknown => {
      const [name, ...properties] = path.split(".");
      return get(scopes.resolve(name!), ...properties, ...keys);
    };
    const show = (path: string): unknown => el.show($(path));
    return { $, show, el, fn, fmt: state.fmt, tag: state.tag, page: new Page(exchange, state, include) };
  };
}

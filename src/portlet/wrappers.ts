// Wrappers, with which a filter changes some methods of a request or a response and passes on the rest.
import type { ActionRequest, EventRequest, PortletRequest, RenderRequest, ResourceRequest } from "./request.js";
import type {
  ActionResponse,
  EventResponse,
  MimeResponse,
  PortletResponse,
  RenderResponse,
  ResourceResponse,
} from "./response.js";

const WRAPPED = Symbol("wrapped");

function required<T>(wrapped: T): T {
  if (wrapped === null || wrapped === undefined)
    throw new TypeError("A wrapper needs a request or a response to wrap.");
  return wrapped;
}

class Wrapper {
  declare [WRAPPED]: Record<PropertyKey, unknown>;

  constructor(wrapped: Record<PropertyKey, unknown>) {
    this[WRAPPED] = required(wrapped);
  }

  setRequest(request: Record<PropertyKey, unknown>): void {
    this[WRAPPED] = required(request);
  }

  setResponse(response: Record<PropertyKey, unknown>): void {
    this[WRAPPED] = required(response);
  }

  getRequest(): unknown {
    return this[WRAPPED];
  }

  getResponse(): unknown {
    return this[WRAPPED];
  }
}

// Delegating from the end of the prototype chain makes `super.getParameter()` work in a subclass.
Object.setPrototypeOf(
  Wrapper.prototype,
  new Proxy(
    {},
    {
      get(base, key, wrapper: Wrapper): unknown {
        if (key === WRAPPED || key in base) return Reflect.get(base, key);
        const self = wrapper as unknown as MimeResponse & RenderRequest;
        // The two shorthands go through the methods that they stand for, which a subclass may have replaced.
        if (key === "preferences") return self.getPreferences?.();
        const member = wrapper[WRAPPED]?.[key];
        if (typeof member !== "function") return member;
        return key === "write" ? (content: unknown) => self.getWriter().write(content) : member.bind(wrapper[WRAPPED]);
      },
    },
  ),
);

type RequestWrapper<T> = new (request: T) => T & { getRequest(): T; setRequest(request: T): void };
type ResponseWrapper<T> = new (response: T) => T & { getResponse(): T; setResponse(response: T): void };

/**
 * Passes every call on to the request that it is given, of any phase.
 *
 * @example
 * class Changed extends PortletRequestWrapper {
 *   override isUserInRole() { return false; }
 * }
 */
export const PortletRequestWrapper = Wrapper as unknown as RequestWrapper<PortletRequest>;

/**
 * Passes every call on to the response that it is given, of any phase.
 *
 * @example
 * class Changed extends PortletResponseWrapper {
 *   override getNamespace() { return `${super.getNamespace()}inner_`; }
 * }
 */
export const PortletResponseWrapper = Wrapper as unknown as ResponseWrapper<PortletResponse>;

/**
 * Passes every call on to the `RenderRequest` that it is given.
 *
 * @example
 * class Changed extends RenderRequestWrapper {
 *   override getLocale() { return "de"; }
 * }
 */
export const RenderRequestWrapper = Wrapper as unknown as RequestWrapper<RenderRequest>;

/**
 * Passes every call on to the `ActionRequest` that it is given.
 *
 * @example
 * class Changed extends ActionRequestWrapper {
 *   override getParameter(name: string) { return super.getParameter(name)?.trim() ?? null; }
 * }
 */
export const ActionRequestWrapper = Wrapper as unknown as RequestWrapper<ActionRequest>;

/**
 * Passes every call on to the `EventRequest` that it is given.
 *
 * @example
 * class Changed extends EventRequestWrapper {
 *   override getRemoteUser() { return null; }
 * }
 */
export const EventRequestWrapper = Wrapper as unknown as RequestWrapper<EventRequest>;

/**
 * Passes every call on to the `ResourceRequest` that it is given.
 *
 * @example
 * class Changed extends ResourceRequestWrapper {
 *   override getResourceID() { return super.getResourceID() ?? "index"; }
 * }
 */
export const ResourceRequestWrapper = Wrapper as unknown as RequestWrapper<ResourceRequest>;

/**
 * Passes every call on to the `RenderResponse` that it is given.
 *
 * @example
 * class Changed extends RenderResponseWrapper {
 *   override setTitle(title: string) { super.setTitle(`${title} (draft)`); }
 * }
 */
export const RenderResponseWrapper = Wrapper as unknown as ResponseWrapper<RenderResponse>;

/**
 * Passes every call on to the `ActionResponse` that it is given.
 *
 * @example
 * class Changed extends ActionResponseWrapper {
 *   override sendRedirect() { throw new Error("No redirects"); }
 * }
 */
export const ActionResponseWrapper = Wrapper as unknown as ResponseWrapper<ActionResponse>;

/**
 * Passes every call on to the `EventResponse` that it is given.
 *
 * @example
 * class Changed extends EventResponseWrapper {
 *   override setEvent() {}
 * }
 */
export const EventResponseWrapper = Wrapper as unknown as ResponseWrapper<EventResponse>;

/**
 * Passes every call on to the `ResourceResponse` that it is given.
 *
 * @example
 * class Changed extends ResourceResponseWrapper {
 *   override setContentType() { super.setContentType("text/plain"); }
 * }
 */
export const ResourceResponseWrapper = Wrapper as unknown as ResponseWrapper<ResourceResponse>;

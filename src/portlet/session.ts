import type { PortletContext } from "./context.js";

/**
 * One user's passing data. Values are copied as `structuredClone` copies them, and the application's classes are kept.
 * The default scope is the window; `APPLICATION_SCOPE` is shared by the application's portlets.
 *
 * @example
 * request.getPortletSession().setAttribute("cart", ["A1"], PortletSession.APPLICATION_SCOPE);
 */
export interface PortletSession {
  /** A change made to the value in place is kept too. */
  getAttribute<T = unknown>(name: string, scope?: SessionScope): T | null;
  /** `null` and `undefined` remove the attribute. */
  setAttribute(name: string, value: unknown, scope?: SessionScope): void;
  removeAttribute(name: string, scope?: SessionScope): void;
  getAttributeNames(scope?: SessionScope): string[];
  getAttributeMap(scope?: SessionScope): Map<string, unknown>;
  getId(): string;
  isNew(): boolean;
  /** Milliseconds since 1970. */
  getCreationTime(): number;
  /** The time of this request. */
  getLastAccessedTime(): number;
  /** Seconds, or -1 where the portlet and `web.xml` leave it to the producer. */
  getMaxInactiveInterval(): number;
  setMaxInactiveInterval(seconds: number): void;
  /** Ends the session for the whole application. */
  invalidate(): void;
  getPortletContext(): PortletContext;
}
export const PortletSession = { APPLICATION_SCOPE: 1, PORTLET_SCOPE: 2 } as const;

type SessionScope = (typeof PortletSession)[keyof typeof PortletSession];

const WINDOW_ATTRIBUTE = /^javax\.portlet\.p\.[^?]*\?/;

/**
 * Reads the names under which window attributes appear in the application scope.
 *
 * @example
 * PortletSessionUtil.decodeAttributeName("javax.portlet.p.w1?count"); // "count"
 */
export const PortletSessionUtil = {
  decodeAttributeName: (name: string): string => name.replace(WINDOW_ATTRIBUTE, ""),
  decodeScope: (name: string): SessionScope =>
    WINDOW_ATTRIBUTE.test(name) ? PortletSession.PORTLET_SCOPE : PortletSession.APPLICATION_SCOPE,
};

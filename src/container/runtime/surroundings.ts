// What a request tells a portlet about the user, the browser and the portal.
import { PortalContext, PortletMode, PortletRequest, WindowState } from "../../portlet/index.js";
import { CONFIG_ATTRIBUTE } from "../application/dispatcher.js";
import type { Call } from "./call.js";

function userInfoOf({ invocation: { user }, slot }: Call): Map<string, string> | undefined {
  if (user?.name === undefined && !user?.attributes) return undefined;
  const known = new Map(Object.entries(user.attributes ?? {}));
  const declared = slot.application.definition.userAttributes.filter(({ name }) => known.has(name));
  return new Map(declared.map(({ name }) => [name, known.get(name)!]));
}

/** The request attributes that the container provides. */
export function containerAttribute(call: Call, name: string): unknown {
  if (name === PortletRequest.USER_INFO) return userInfoOf(call);
  if (name === PortletRequest.LIFECYCLE_PHASE) return call.phase;
  return name === CONFIG_ATTRIBUTE ? call.slot.config : undefined;
}

/** With names in lower case. */
export function headersOf({ invocation: { client } }: Call): [string, string][] {
  const headers = (client?.headers ?? []).map(([name, value]): [string, string] => [name.toLowerCase(), value]);
  if (client?.userAgent && !headers.some(([name]) => name === "user-agent"))
    headers.push(["user-agent", client.userAgent]);
  return headers;
}

/** WSRP writes `product.major.minor`, and JSR 286 `product/version`. */
function asNameAndVersion(agent: string): string {
  if (/^[^/]+\/\S/.test(agent)) return agent;
  return /[. ]\d/.test(agent) ? agent.replace(/[. ](?=\d)/, "/") : `${agent}/unknown`;
}

const union = (a: readonly string[], b: readonly string[] = []): string[] => [...new Set([...a, ...b])];

export function portalContextOf({ invocation }: Call): PortalContext {
  const properties = new Map(Object.entries(invocation.portalProperties ?? {}));
  properties.set(PortalContext.MARKUP_HEAD_ELEMENT_SUPPORT, "true");
  return {
    getPortalInfo: () => asNameAndVersion(invocation.portalInfo ?? "unknown"),
    getProperty: (name) => properties.get(name) ?? null,
    getPropertyNames: () => [...properties.keys()],
    getSupportedPortletModes: () =>
      union(
        invocation.portalModes ?? (invocation.allowedModes ? ["view", "edit", "help"] : Object.values(PortletMode)),
        invocation.allowedModes,
      ),
    getSupportedWindowStates: () =>
      union(
        invocation.portalWindowStates ??
          (invocation.allowedWindowStates ? ["normal", "minimized", "maximized"] : Object.values(WindowState)),
        invocation.allowedWindowStates,
      ),
  };
}

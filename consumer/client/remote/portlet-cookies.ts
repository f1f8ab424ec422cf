// The cookies that portlets set in their replies. They are kept for the visitor and given back to that producer, and
// never reach the browser, where they would count as the portal's own.
import type { NamedString } from "../../../src/protocol/types.js";
import type { Conversation } from "./conversation.js";
import { paramsOf, type AnyWindowRequest } from "./window-request.js";

/** No group of a producer has this name, since XML cannot carry it. */
const GROUP = "\u0001portlets";
/** A portlet knows nothing of the portal's paths and hosts, so its cookies are for all of them. */
const SCOPE = /;\s*(path|domain)\s*=[^;]*/gi;
const [PLAIN, SECURE] = [new URL("http://portal.invalid/"), new URL("https://portal.invalid/")];

type Content = { clientAttributes?: NamedString[] } | undefined;
type Reply = { markupContext?: Content; resourceContext?: Content; updateResponse?: { markupContext?: Content } };

/** Changes `request`, which must be a copy. */
export function addPortletCookies(request: AnyWindowRequest, conversation: Conversation): void {
  const params = paramsOf(request);
  const value = conversation.groups.get(GROUP)?.jar.headerFor(params.secureClientCommunication ? SECURE : PLAIN);
  if (!value) return;
  const clientAttributes = [...(params.clientData?.clientAttributes ?? []), { name: "cookie", value }];
  const changed = { ...params, clientData: { ...params.clientData, clientAttributes } };
  Object.assign(request, { [request.markupParams ? "markupParams" : "resourceParams"]: changed });
}

export function keepPortletCookies(
  request: AnyWindowRequest,
  response: unknown,
  conversation: Conversation,
  limit: number,
): void {
  const reply = response as Reply | undefined;
  const content = reply?.markupContext ?? reply?.resourceContext ?? reply?.updateResponse?.markupContext;
  const cookies = content?.clientAttributes?.filter(({ name }) => name.toLowerCase() === "set-cookie");
  if (!cookies?.length) return;
  const { jar } = conversation.group(GROUP);
  jar.limit = limit;
  // As in a browser, a cookie of more than 4 KB is passed over.
  const headers = cookies.flatMap(({ value = "" }) => (value.length > 4096 ? [] : value.replace(SCOPE, "")));
  jar.receive(paramsOf(request).secureClientCommunication ? SECURE : PLAIN, headers);
}

// The shape that getMarkup, getResource, performBlockingInteraction and handleEvents have in common.
import type { RequestOf } from "../../../src/protocol/operations.js";
import type { MarkupParams } from "../../../src/protocol/types.js";
import type { Wishes } from "./fallbacks.js";

export type WindowOperation = "getMarkup" | "getResource" | "performBlockingInteraction" | "handleEvents";
export type WindowRequest<O extends WindowOperation> = Omit<RequestOf<O>, "registrationContext">;

export type AnyWindowRequest = Omit<RequestOf<"getMarkup">, "markupParams"> & {
  markupParams?: MarkupParams;
  resourceParams?: RequestOf<"getResource">["resourceParams"];
  interactionParams?: RequestOf<"performBlockingInteraction">["interactionParams"];
};

export const paramsOf = (request: AnyWindowRequest): MarkupParams => (request.markupParams ?? request.resourceParams)!;

/** WSRP's key for a visitor who has not signed in. */
const ANONYMOUS = { userContextKey: "wsrp:minimal" };

/** A copy of the request that asks for these wishes in place of its own. */
export function withWishes<Request extends AnyWindowRequest>(request: Request, wishes: Wishes): Request {
  // Callers add to it. In Node 20, each copy made by `...` would then get a shape of its own, which is slow.
  const copy = Object.assign({}, request);
  if (wishes === paramsOf(request)) return copy;
  const { padding, locales, mimeTypes, mode, windowState } = wishes;
  const params = { ...paramsOf(request), locales, mimeTypes, mode, windowState };
  Object.assign(copy, { [request.markupParams ? "markupParams" : "resourceParams"]: params });
  if (!padding) return copy;
  params.navigationalContext ??= {};
  copy.runtimeContext = { ...request.runtimeContext, sessionParams: request.runtimeContext.sessionParams ?? {} };
  if (padding === "contexts and user") copy.userContext ??= ANONYMOUS;
  return copy;
}

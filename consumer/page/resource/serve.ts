import { PageError } from "../page-error.js";
import type { PlacedWindow } from "../page-plan.js";
import type { PageView } from "../page-view.js";
import { prepareCall } from "../prepare-call.js";
import type { ResourceCommand } from "../url/read-path.js";
import { sameSignature } from "../url/signer.js";
import { causeOf, reasonOf } from "../window-failure.js";
import { serveByOperation } from "./by-operation.js";
import { serveByProxy } from "./by-proxy.js";

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];

/** A resource's URL is the same for all visitors, so that it can be cached, and has no token to show who sent it. */
function isForged({ request }: PageView): boolean {
  const { method, headers } = request.request;
  if (method === "GET" || method === "HEAD" || request.options.crossOrigin || request.options.sessionId) return false;
  const site = headers["sec-fetch-site"];
  if (site) return site !== "same-origin" && site !== "none";
  const hosts = [request.host, headers.host, headers["x-forwarded-host"]];
  return headers.origin !== undefined && !hosts.includes(URL.parse(headers.origin)?.host ?? "");
}

export async function serveResource(
  view: PageView,
  window: PlacedWindow,
  command: ResourceCommand,
  query: string,
): Promise<void> {
  const { request } = view;
  if (!sameSignature(command.signature, request.parts.signer.resource(window, command.signed))) {
    throw new PageError(403, "This resource's address has been altered, or is out of date.");
  }
  if (!METHODS.includes(request.request.method!)) throw new PageError(405, "A resource does not take this method.");
  if (isForged(view)) throw new PageError(403, "Another site may not send data to this resource.");
  try {
    const call = await prepareCall(request, window, await request.loadRows());
    const byOperation =
      call.connection.version === 2 && (!command.url || (command.preferOperation && command.resourceID));
    if (!byOperation && !command.url) throw new PageError(404, "The portlet gave this resource no address.");
    await (byOperation ? serveByOperation : serveByProxy)(command, query, call, view);
  } catch (error) {
    const fields = { requestId: request.trace.requestId, window: window.key, cause: causeOf(error) };
    request.parts.log.warn(fields, "a resource was not served");
    if (error instanceof PageError) throw error;
    if (reasonOf(error) === "timeout") throw new PageError(504, "The producer did not send this resource in time.");
    throw new PageError(502, "The producer could not supply this resource.");
  }
}

// From an HTTP request to a visit: who asks, whether they may, and what the URL says.
import type { IncomingMessage, ServerResponse } from "node:http";
import { mayView } from "./access.js";
import { randomId } from "./digest.js";
import { PageError } from "./page-error.js";
import { PageRequest } from "./page-request.js";
import { PageView } from "./page-view.js";
import type { EngineParts } from "./parts.js";
import type { Visit, VisitOptions } from "./types.js";
import { takeParameters } from "./url/query-parameters.js";
import { applySteps, ownSteps, readPath, splitQuery } from "./url/read-path.js";
import { PageVisit } from "./visit.js";
import { readVisitorCookie, setVisitorCookie } from "./visitor/cookie.js";
import { Visitor } from "./visitor/visitor.js";

/** A host may open several pages for one request, and they must agree on the new visitor. */
const NEW_ID = Symbol("new visitor");
type Request = IncomingMessage & { [NEW_ID]?: string };

function identify(
  parts: EngineParts,
  request: Request,
  response: ServerResponse,
  options: VisitOptions,
  mayGreet: boolean,
): Visitor {
  const known = options.sessionId ?? readVisitorCookie(request);
  if (known !== undefined) return new Visitor(known, options.user, false);
  if (request[NEW_ID] === undefined) {
    request[NEW_ID] = randomId();
    if (mayGreet) setVisitorCookie(response, request[NEW_ID], parts.cookiePath ?? "/", options);
  }
  return new Visitor(request[NEW_ID], options.user, true);
}

export async function openVisit(
  parts: EngineParts,
  request: IncomingMessage,
  response: ServerResponse,
  options: VisitOptions,
): Promise<Visit> {
  if (!options.unguarded && !mayView(options.page, options.user)) {
    throw options.user
      ? new PageError(403, "This page is not open to you.")
      : new PageError(401, "Sign in to see this page.");
  }
  if (options.namespaceSalt && !/^\w{1,64}$/.test(options.namespaceSalt))
    throw new PageError(400, "The namespace is not valid.");
  const [path, wholeQuery] = splitQuery(options.path);
  const read = readPath(path.includes("!") ? await parts.storedStates.expand(path) : path);
  const query = wholeQuery.includes("wsrp-") ? takeParameters(wholeQuery, read) : wholeQuery;
  const { command, notices } = read;

  // Another site can make a browser post, or fetch a resource, without its cookie. A new one would replace it.
  const isForeignPost = request.method === "POST" && request.headers["sec-fetch-site"] === "cross-site";
  const mayGreet =
    (command === undefined || command.kind === "late") && (!isForeignPost || options.crossOrigin === true);
  const page = new PageRequest(
    parts,
    request,
    response,
    options,
    identify(parts, request, response, options, mayGreet),
  );

  let from;
  if (options.from !== undefined && command?.kind !== "resource") {
    const [shown] = splitQuery(options.from);
    from = applySteps(
      readPath(shown.includes("!") ? await parts.storedStates.expand(shown) : shown).steps,
      page.windows,
    );
  }
  const isLink = from !== undefined && command?.kind !== "late" && read.targetId !== undefined;
  const state = isLink ? applySteps(ownSteps(read), page.windows, from) : applySteps(read.steps, page.windows);
  const view = new PageView(page, state, options.base);
  if (view.urls.isLong) await view.urls.store(page.windows.keys());
  const targetId = command?.kind === "resource" ? command.windowId : read.targetId;
  if (read.secure) page.securedWindow = targetId;
  return new PageVisit(view, { query, command, targetId, notices, from });
}

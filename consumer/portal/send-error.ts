import type { Log } from "../../src/observe/log.js";
import { traceOf } from "../../src/observe/trace.js";
import { codeOf } from "../../src/user-error.js";
import { asksForUpdate, sendUpdateError } from "./pages/index.js";
import { errorForVisitor, sendErrorScreen, type Viewer } from "./ui/index.js";
import type { UpdateHead } from "./update-protocol.js";

function refusal(viewer: Viewer, { status, message }: { status: number; message: string }): UpdateHead {
  const page = status === 401 && /^\/publish\/([\w.-]+)/.exec(viewer.request.url ?? "")?.[1];
  const path = page && { ...viewer, url: `${viewer.prefix}/pages/${page}` }.accountLinks().signIn;
  if (!path) return { error: message };
  return {
    error: message,
    signIn: { url: new URL(path, viewer.absoluteBase()).href, label: viewer.text("site.signIn") },
  };
}

/** Answers a request whose route threw: a script with a line of JSON, and a person with a screen. */
export function sendError(viewer: Viewer, thrown: unknown, log: Log): void {
  const { request, response } = viewer;
  if (response.writableEnded && response.statusCode === 503 && codeOf(thrown) === "ERR_HTTP_HEADERS_SENT") {
    return log.warn({ requestId: traceOf(request).requestId }, "a request went through after it was answered with 503");
  }
  const error = errorForVisitor(viewer, thrown, log);
  if (response.headersSent) return void response.destroy();
  // The rest of a refused upload is not worth reading.
  if (!request.complete && request.method === "POST") response.shouldKeepAlive = false;
  if (asksForUpdate(viewer.url)) sendUpdateError(response, error.status, refusal(viewer, error));
  else sendErrorScreen(viewer, error);
}

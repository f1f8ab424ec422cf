// Turns whatever a route threw into something that a visitor may see.
import type { Log } from "../../../src/observe/log.js";
import { traceOf } from "../../../src/observe/trace.js";
import { storeOutage } from "../../../src/store/failures.js";
import { html } from "../../../src/text/html.js";
import { PageError } from "../../page/index.js";
import { redirect } from "../http/index.js";
import { PortalError } from "../text/index.js";
import { sendScreen } from "./document.js";
import type { Viewer } from "./viewer.js";

/** The statuses that have a heading of their own. */
const HEADED = [400, 401, 403, 404, 413, 500, 503] as const;

/** A status and a message in the visitor's language. An unexpected error is logged, and its text is kept from them. */
export function errorForVisitor({ request, text }: Viewer, error: unknown, log: Log): PageError {
  if (error instanceof PageError) return error;
  if (error instanceof PortalError) return new PageError(error.status, error.messageIn(text));
  // Express and its body parsers mark the errors that are the client's own.
  const {
    status = 500,
    expose,
    message = "",
  } = Object(error) as { status?: number; expose?: boolean; message?: string };
  if (status < 500 && (expose || error instanceof URIError)) return new PageError(status, message);
  const { requestId } = traceOf(request);
  log.error({ requestId, err: error }, "a request failed");
  const cause = storeOutage(error);
  if (cause) return new PageError(503, text("problem.outage", { cause }));
  return new PageError(500, text("problem.logged", { requestId }));
}

/** Shows the error as a screen, or sends a visitor who should sign in to do that. */
export function sendErrorScreen(viewer: Viewer, { status, message }: PageError): void {
  const { request, response, text, prefix } = viewer;
  const signIn = status === 401 && request.method !== "POST" && viewer.accountLinks().signIn;
  if (signIn) return redirect(response, signIn);
  const title = text(`problem.${HEADED.find((known) => known === status) ?? (status < 500 ? 400 : 500)}`);
  const content = html`<div class="card"><h1>${title}</h1><p class="muted">${message}</p>
<p><a class="button" href="${prefix}/">${text("problem.home")}</a></p></div>`;
  sendScreen(viewer, { status, title, content, width: "narrow" });
}

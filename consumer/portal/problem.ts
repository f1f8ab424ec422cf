// Turns whatever a route threw into an answer.
import { traceOf } from "../../src/observe/trace.js";
import { storeOutage } from "../../src/store/failures.js";
import { html } from "../../src/text/html.js";
import { PageError } from "../page/page-error.js";
import { redirect } from "./http/redirect.js";
import { asksForUpdate } from "./routes/update-request.js";
import { refuseUpdate } from "./routes/update.js";
import type { Viewer } from "./viewer.js";
import { sendScreen } from "./views/document.js";

export interface Problem {
  status: number;
  /** Plain text, fit for the visitor. */
  message: string;
}

const HEADED = [400, 401, 403, 404, 413, 500, 503] as const;

/** Logs what was not expected, and keeps its text from the visitor. */
export function problemOf({ portal, request, text }: Viewer, error: unknown): Problem {
  if (error instanceof PageError) return { status: error.status, message: error.message };
  // Express and its body parsers mark the errors that are the client's own.
  const { status = 500, expose, message = "" } = Object(error) as Partial<Problem> & { expose?: boolean };
  if (status < 500 && (expose || error instanceof URIError)) return { status, message };
  const { requestId } = traceOf(request);
  portal.host.log.error({ requestId, err: error }, "a request failed");
  const cause = storeOutage(error);
  if (cause) return { status: 503, message: text("problem.outage", { cause }) };
  return { status: 500, message: text("problem.logged", { requestId }) };
}

function sendProblemScreen(viewer: Viewer, { status, message }: Problem): void {
  const { portal, request, response, text, prefix } = viewer;
  const signIn = status === 401 && request.method !== "POST" && portal.identity.links(viewer).signIn;
  if (signIn) return redirect(response, signIn);
  const title = text(`problem.${HEADED.find((known) => known === status) ?? (status < 500 ? 400 : 500)}`);
  const content = html`<div class="card"><h1>${title}</h1><p class="muted">${message}</p>
<p><a class="button" href="${prefix}/">${text("problem.home")}</a></p></div>`;
  sendScreen(viewer, { status, title, content, width: "narrow" });
}

/** Answers a script in its own terms, and a person with a screen. A stranger who should sign in is sent to do that. */
export function sendFailure(viewer: Viewer, error: unknown): void {
  const problem = problemOf(viewer, error);
  const { request, response } = viewer;
  if (response.headersSent) return void response.destroy();
  // The rest of a refused upload is not worth reading.
  if (!request.complete && request.method === "POST") response.shouldKeepAlive = false;
  if (asksForUpdate(viewer.url)) refuseUpdate(response, problem.status, problem.message);
  else sendProblemScreen(viewer, problem);
}

// Answers a script with the windows that changed, each on a line of its own as soon as it is ready.
import type { ServerResponse } from "node:http";
import type { Visit } from "../../page/index.js";
import { BatchedWriter } from "../http/index.js";
import { PortalError } from "../text/index.js";
import type { UpdatedWindow, UpdateHead, UpdateRequest } from "../update-protocol.js";
import { keepFocus } from "./focus.js";
import type { PageContext } from "./page-context.js";
import { arrangementOf, failureText, noticeText } from "./views/index.js";
import { shownWindows, type WindowRenderer } from "./window-renderer.js";

const HEADERS = {
  "content-type": "application/x-ndjson; charset=utf-8",
  "cache-control": "private, no-store",
  "x-content-type-options": "nosniff",
  "x-accel-buffering": "no",
};

const line = (value: UpdateHead | UpdatedWindow): string => `${JSON.stringify(value)}\n`;

export async function sendUpdate(
  renderer: WindowRenderer,
  context: PageContext,
  opened: Visit,
  update: UpdateRequest,
  head: UpdateHead = {},
): Promise<void> {
  const { response, text } = context.viewer;
  const { only, arrangement, shown, withPage = [] } = update;
  if (only !== undefined && opened.target?.id !== only) throw new PortalError("problem.otherWindow", { status: 403 });
  if (opened.kind === "resource") throw new PortalError("problem.update", { status: 400 });

  const writer = new BatchedWriter(response, HEADERS);
  const outcome = opened.kind === "action" ? await opened.act() : undefined;
  if (outcome?.redirected) return writer.end(line({ go: outcome.location, redirected: true }));
  const visit = outcome?.next ?? opened;
  // A link to the view that a window already has is a request to see it afresh.
  const wanted = new Set(
    update.windows ?? [...(outcome ?? visit).affected, ...(opened.target ? [opened.target.id] : [])],
  );
  // A form that did not get through stays in the browser, with what was typed into it.
  const hasFailed = outcome !== undefined && outcome.status !== "done";
  const needsPage = !hasFailed && withPage.some((id) => wanted.has(id));
  if (needsPage || (arrangement !== undefined && arrangement !== arrangementOf(visit))) {
    if (!context.published && !update.windows) keepFocus(context.viewer, opened);
    return writer.end(line({ go: outcome?.location ?? visit.url, windows: [...wanted] }));
  }

  const candidates = arrangement === undefined ? visit.windows : shownWindows(visit);
  const windows = candidates.filter(({ id }) => wanted.has(id) && (!shown || shown.includes(id)));
  const ids = windows.map(({ id }) => id);
  // A window that the visitor may not see is refused in the same words as one that is not there.
  const missing = update.windows?.filter((id) => !ids.includes(id)) ?? [];
  const refused = Object.fromEntries(missing.map((id) => [id, text("problem.noWindow", { id })]));

  writer.write(line({ ...head, base: context.base, path: visit.path, windows: ids, refused }));
  const late = update.windows !== undefined;
  await renderer.render({ ...context, late }, visit, windows, (html, result) => {
    const { id, state, notice } = result;
    // An action with no notice was carried out, and its form should not be offered for sending again.
    const failure = (outcome ? noticeText : failureText)(context.viewer, result);
    const showsOutcome = (failure && state === "ready" && notice !== "not-sent") || undefined;
    writer.write(line({ id, html, late: state === "loading" || undefined, failure, showsOutcome }));
  });
  writer.end();
}

export function sendUpdateError(response: ServerResponse, status: number, head: UpdateHead): void {
  response.writeHead(status, HEADERS).end(line(head));
}

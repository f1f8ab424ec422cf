// A form names the revision that it was made from, so that it cannot overwrite a change that its author has not seen.
import { html, type Html } from "../../../../src/text/html.js";
import { Conflict, type History, type Kind } from "../../history/index.js";
import type { WrittenSettings } from "../../site/index.js";
import { formErrors, hidden, type Form } from "../../ui/index.js";
import { differenceTable } from "./differences.js";
import { byline, changeTable } from "./history-entry.js";
import { mergeInto, resetTo, type FormValues } from "./merge-form.js";

const SHOWN_CHANGES = 20;

/** What a form changes, as the request found it. `settings` has the shape that the history records. */
export interface Edited {
  kind: Kind;
  subject: string;
  revision: number;
  settings: WrittenSettings;
}

export function revisionOf(form: Form): number {
  return /^\d{1,15}$/.test(form.get("revision")) ? Number(form.get("revision")) : 0;
}

/**
 * The top of a form: its errors and its revision. After a conflict it lists the other changes, merges them into the
 * form's values, and only then gives the form the newest revision. So call it before the fields are written.
 * `valuesOf` gives the values that the form starts with; a form that only asks for confirmation has none.
 */
export async function staleGuard(
  form: Form,
  history: History,
  edited: Edited,
  valuesOf?: (settings: WrittenSettings) => FormValues,
): Promise<Html> {
  const { text } = form;
  const { kind, subject } = edited;
  const from = revisionOf(form);
  if (!(form.failure instanceof Conflict)) {
    // A form that comes back with a mistake in it is no newer than it was.
    return html`${formErrors(form)}${hidden({ revision: form.has("revision") ? from : edited.revision })}`;
  }
  const changes = await history.since(kind, subject, from, SHOWN_CHANGES);
  // The other change may have come after this request began.
  const latest = changes[0]?.after;
  const current = latest && latest.revision! > edited.revision ? latest : edited;
  const original = form.has("revision") ? (await history.leaving(kind, subject, from))?.before : undefined;
  if (valuesOf && original) mergeInto(form, valuesOf(original.settings), valuesOf(current.settings), kind === "page");
  const lost = valuesOf && !original ? resetTo(form, valuesOf(current.settings)) : [];
  const advice = !valuesOf ? "conflict.confirm" : original ? "conflict.merged" : "conflict.reset";
  return html`<div class="conflict"><p class="notice danger" role="alert">${text("admin.conflict")} ${text(advice)}</p>
${changes.map((change) => html`${byline(text, change)}${changeTable(text, change)}`)}
${differenceTable(text, lost, ["conflict.stored", "conflict.sent"])}</div>${hidden({ revision: current.revision })}`;
}

// A form names the revision that it was made from, so that it cannot overwrite a change that its author has not seen.
import type { Html } from "../../../../src/text/html.js";
import { Conflict } from "../../site/index.js";
import { hidden, type Form } from "../../ui/index.js";

export function revisionOf(form: Form): number {
  return /^\d{1,15}$/.test(form.get("revision")) ? Number(form.get("revision")) : 0;
}

/**
 * A form that is shown again with errors keeps its old revision. After a conflict it gets the newest, since its author
 * has now been told of the other change and may save over it.
 */
export function revisionField(form: Form, current: number): Html {
  const { failure, status } = form;
  // `current` is from the start of the request, and the other change may have come since.
  const newest = (failure instanceof Conflict && failure.from === revisionOf(form) && failure.found) || current;
  return hidden({ revision: form.has("revision") && status !== 409 ? revisionOf(form) : newest });
}

// A form names the revision that it was made from, so that it cannot overwrite a change that its author has not seen.
import type { Html } from "../../../src/text/html.js";
import { hidden } from "../screens/fields.js";
import type { Form } from "../screens/form.js";
import { Conflict } from "./site/site-writer.js";

export function revisionOf(form: Form): number {
  return /^\d{1,15}$/.test(form.get("revision")) ? Number(form.get("revision")) : 0;
}

/** A refused form keeps its old revision, until the refusal has been the very news that there is a newer one. */
export function revisionField(form: Form, current: number): Html {
  const { refusal, status } = form;
  // `current` is from the start of the request, and the other change may have come since.
  const newest = (refusal instanceof Conflict && refusal.from === revisionOf(form) && refusal.found) || current;
  return hidden({ revision: form.has("revision") && status !== 409 ? revisionOf(form) : newest });
}

// Brings someone else's change into a form that was opened before it, so that sending the form again undoes nothing.
import { Form } from "../../ui/index.js";
import type { Difference } from "./differences.js";

/** What a form starts with, as `Form.fill` takes it. A list stands for boxes to tick. */
export type FormValues = Record<string, unknown>;

/** Browsers change line ends, and the order of ticked boxes means nothing. */
function valuesOf(form: Form, name: string): string[] {
  const values = form.all(name).map((value) => value.replace(/\r\n?/g, "\n").trim());
  return values.filter(Boolean).sort();
}

const textOf = (form: Form, name: string): string => valuesOf(form, name).join(", ");

/**
 * A field that both have changed keeps what was typed, and is marked. With `keepOneTick`, boxes that neither person
 * cleared are not cleared by the two together: a window with no roles is open to all.
 */
export function mergeInto(form: Form, original: FormValues, current: FormValues, keepOneTick: boolean): void {
  const [opened, stored] = [new Form(form.text, original), new Form(form.text, current)];
  for (const name of Object.keys({ ...original, ...current })) {
    const [was, theirs, mine] = [textOf(opened, name), textOf(stored, name), textOf(form, name)];
    if (theirs === was || theirs === mine) continue;
    if (mine === was) form.fill({ [name]: current[name] });
    else if (Array.isArray(current[name] ?? original[name])) {
      const added = form.all(name).filter((value) => !opened.all(name).includes(value));
      const kept = stored
        .all(name)
        .filter((value) => form.all(name).includes(value) || !opened.all(name).includes(value));
      const emptied = keepOneTick && kept.length + added.length === 0 && mine !== "" && theirs !== "";
      form.fill({ [name]: emptied ? current[name] : [...new Set([...kept, ...added])] });
      if (emptied) form.errors.set(name, form.text("conflict.noneLeft"));
    } else form.errors.set(name, form.text("conflict.both"));
  }
}

/** For when nobody knows what the form started with. It gets what is stored, and what it had instead is returned. */
export function resetTo(form: Form, current: FormValues): Difference[] {
  const stored = new Form(form.text, current);
  const lost = Object.keys(current)
    .map((name): Difference => [name, textOf(stored, name) || undefined, textOf(form, name) || undefined])
    .filter(([, theirs, mine]) => theirs !== mine);
  form.fill(current);
  return lost;
}

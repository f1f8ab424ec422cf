// The controls of a form, each with its label, its hint and its error.
import { html, type Html } from "../../../src/text/html.js";
import type { Form } from "./form.js";

export interface FieldOptions {
  hint?: string | undefined;
  type?: "text" | "password" | "url" | "email" | "number" | "search" | "file";
  /** Further attributes of the control. */
  attributes?: Html | false;
}

export type Choice = readonly [value: string, label: string | Html];

const idOf = (name: string): string => `field-${Buffer.from(name).toString("base64url")}`;

function field(form: Form, name: string, label: string, options: FieldOptions, control: (common: Html) => Html): Html {
  const id = idOf(name);
  const { hint, attributes } = options;
  const error = form.errors.get(name);
  const describedBy = [error && `${id}-error`, hint && `${id}-hint`].filter(Boolean).join(" ");
  const invalid = error && html` aria-invalid="true"${form.errors.keys().next().value === name && html` autofocus`}`;
  const common = html`id="${id}" name="${name}"${describedBy && html` aria-describedby="${describedBy}"`}${invalid} ${attributes}`;
  return html`<div class="field"><label for="${id}">${label}</label>${control(common)}
${error && html`<p class="field-error" id="${id}-error">${error}</p>`}
${hint && html`<p class="field-hint" id="${id}-hint">${hint}</p>`}</div>`;
}

/** A password or a file is never written back into the page. */
export function input(form: Form, name: string, label: string, options: FieldOptions = {}): Html {
  const { type = "text" } = options;
  const value = type !== "password" && type !== "file" && html` value="${form.exact(name)}"`;
  const numeric = type === "number" && html` min="0" step="any"`;
  return field(form, name, label, options, (common) => html`<input type="${type}" ${common}${value}${numeric}>`);
}

export function textarea(form: Form, name: string, label: string, options: FieldOptions = {}): Html {
  const control = (common: Html): Html =>
    html`<textarea rows="3" spellcheck="false" ${common}>${form.get(name)}</textarea>`;
  return field(form, name, label, options, control);
}

export function select(form: Form, name: string, label: string, choices: Choice[], options: FieldOptions = {}): Html {
  const items = choices.map(
    ([value, text]) => html`<option value="${value}"${value === form.get(name) && html` selected`}>${text}</option>`,
  );
  return field(form, name, label, options, (common) => html`<select ${common}>${items}</select>`);
}

function choice(type: string, name: string, [value, label]: Choice, checked: boolean): Html {
  return html`<label class="choice"><input type="${type}" name="${name}" value="${value}"${checked && html` checked`}><span>${label}</span></label>`;
}

export function checkbox(form: Form, name: string, label: string): Html {
  return html`<div class="field">${choice("checkbox", name, ["true", label], form.has(name))}</div>`;
}

export function choices(
  form: Form,
  name: string,
  legend: string,
  items: Choice[],
  { type = "checkbox", hint, look = "" }: { type?: "checkbox" | "radio"; hint?: string; look?: string } = {},
): Html {
  const error = form.errors.get(name);
  return html`<fieldset class="choices ${look}"><legend>${legend}</legend>
<div>${items.map((item) => choice(type, name, item, form.all(name).includes(item[0])))}</div>
${error && html`<p class="field-error">${error}</p>`}${hint && html`<p class="field-hint">${hint}</p>`}</fieldset>`;
}

export function hidden(values: Record<string, string | number | undefined>): Html {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return html`${given.map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`)}`;
}

/** Goes above a form that was refused. */
export function formErrors({ errors, text }: Form): Html | false {
  return errors.size > 0 && html`<p class="notice danger" role="alert">${errors.get("") ?? text("form.fix")}</p>`;
}

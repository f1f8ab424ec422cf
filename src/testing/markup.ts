// Reads a portlet's markup as a browser would: its text, its links, and what a form sends.
import { parseFragment, type DefaultTreeAdapterMap } from "parse5";
import type { Upload } from "../container/invocation.js";

type Node = DefaultTreeAdapterMap["node"];
type Element = DefaultTreeAdapterMap["element"];

/**
 * What to enter in a form, by field name: text, several values, or a file.
 *
 * @example
 * const fields: FormFields = { title: "Notes", file: { fileName: "notes.txt", data: "Buy milk" } };
 */
export type FormFields = Record<
  string,
  string | string[] | { fileName: string; data: string | Uint8Array; contentType?: string }
>;

const INLINE = new Set("a abbr b code em i kbd mark small span strong sub sup time u".split(" "));

const attribute = (element: Element, name: string): string | undefined =>
  element.attrs.find((a) => a.name === name)?.value;
const has = (element: Element, name: string): boolean => attribute(element, name) !== undefined;
const typeOf = (element: Element): string => attribute(element, "type")?.toLowerCase() ?? "";

function rawText(node: Node): string {
  if (node.nodeName === "#text") return (node as DefaultTreeAdapterMap["textNode"]).value;
  if (!("childNodes" in node) || ["script", "style"].includes(node.nodeName)) return "";
  const text = node.childNodes.map(rawText).join("");
  return INLINE.has(node.nodeName) ? text : ` ${text} `;
}

const textOf = (node: Node): string => rawText(node).replace(/\s+/g, " ").trim();

function elements(node: Node, ...names: string[]): Element[] {
  const children = "childNodes" in node ? node.childNodes : [];
  return children.flatMap((child) => [
    ...(names.includes(child.nodeName) ? [child as Element] : []),
    ...elements(child, ...names),
  ]);
}

function labelOf(element: Element): string {
  return (
    attribute(element, "aria-label") ??
    (element.nodeName === "input" ? (attribute(element, "value") ?? "") : textOf(element))
  );
}

function pick(candidates: Element[], label: string | RegExp, kind: string): Element {
  const fits = (text: string): boolean => (typeof label === "string" ? text === label : text.search(label) >= 0);
  const found = candidates.find((element) => fits(labelOf(element)) || fits(textOf(element)));
  if (found) return found;
  const labels = candidates.map((element) => JSON.stringify(labelOf(element))).join(", ") || "none";
  throw new Error(
    `There is no ${kind} ${typeof label === "string" ? `"${label}"` : label}. The window has: ${labels}.`,
  );
}

function isSubmitButton(element: Element): boolean {
  const submits = typeOf(element) === "submit" || (element.nodeName === "button" && !typeOf(element));
  return submits && !has(element, "disabled");
}

function defaultValues(control: Element): string[] {
  if (control.nodeName === "textarea") return [control.childNodes.map(rawText).join("")];
  if (control.nodeName === "select") {
    const options = elements(control, "option");
    const selected = options.filter((option) => has(option, "selected"));
    const chosen = has(control, "multiple") ? selected : selected.length ? selected.slice(-1) : options.slice(0, 1);
    return chosen.map((option) => attribute(option, "value") ?? textOf(option));
  }
  if (["checkbox", "radio"].includes(typeOf(control)))
    return has(control, "checked") ? [attribute(control, "value") ?? "on"] : [];
  return ["submit", "button", "reset", "image", "file"].includes(typeOf(control))
    ? []
    : [attribute(control, "value") ?? ""];
}

const controlsOf = (form: Element): Element[] =>
  elements(form, "input", "select", "textarea").filter(
    (control) => attribute(control, "name") && !has(control, "disabled"),
  );

export interface FilledForm {
  url: string;
  method: string;
  form: Map<string, string[]>;
  uploads: Upload[];
}

export class Markup {
  readonly #root: Node;

  constructor(markup: string) {
    this.#root = parseFragment(markup);
  }

  get text(): string {
    return textOf(this.#root);
  }

  linkTo(label: string | RegExp): string {
    const links = elements(this.#root, "a").filter((link) => has(link, "href"));
    return attribute(pick(links, label, "link"), "href")!;
  }

  /** Fills in the first form that has all of `fields` and the button, and presses that, or else its first button. */
  fill(fields: FormFields, label?: string | RegExp): FilledForm {
    const hasField = (form: Element, name: string): boolean =>
      controlsOf(form).some((c) => attribute(c, "name") === name);
    const forms = elements(this.#root, "form").filter((form) =>
      Object.keys(fields).every((name) => hasField(form, name)),
    );
    if (forms.length === 0)
      throw new Error(
        `The window has no form${Object.keys(fields).length ? ` with ${Object.keys(fields).join(", ")}` : ""}.`,
      );
    const buttonsOf = (form: Element): Element[] => elements(form, "button", "input").filter(isSubmitButton);
    const button = label === undefined ? buttonsOf(forms[0]!)[0] : pick(forms.flatMap(buttonsOf), label, "button");
    const element = forms.find((form) => button && buttonsOf(form).includes(button)) ?? forms[0]!;

    const form = new Map<string, string[]>();
    const uploads: Upload[] = [];
    const add = (name: string | undefined, values: string[]): unknown =>
      name && values.length && form.set(name, [...(form.get(name) ?? []), ...values]);
    for (const control of controlsOf(element)) add(attribute(control, "name"), defaultValues(control));
    for (const [name, value] of Object.entries(fields)) {
      form.delete(name);
      if (typeof value === "string" || Array.isArray(value)) add(name, [value].flat());
      else if (attribute(element, "enctype")?.toLowerCase() !== "multipart/form-data") {
        throw new Error('A browser sends a file only from a form with enctype="multipart/form-data".');
      } else {
        const { fileName, contentType = "application/octet-stream", data } = value;
        uploads.push({ name, fileName, contentType, data: Buffer.from(data) });
      }
    }
    if (button) add(attribute(button, "name"), [attribute(button, "value") ?? ""]);
    const setting = (name: string): string | undefined =>
      (button && attribute(button, `form${name}`)) ?? attribute(element, name);
    return { url: setting("action") ?? "", method: setting("method")?.toUpperCase() ?? "GET", form, uploads };
  }
}

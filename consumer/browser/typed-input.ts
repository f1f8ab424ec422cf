// What a visitor has typed or chosen in a window, so that it can be put back into the same view drawn again.
import { frameOf } from "./window-element.js";

type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;
type Box = HTMLInputElement & { type: "checkbox" | "radio" };

export interface TypedField {
  /** Names the field and what the portlet put in it. If the portlet has changed that, its word stands. */
  key: string;
  /** Text, or for a box or each option of a list, whether it is chosen. */
  value: string | boolean[];
  files?: FileList;
  /** Its `type` and its `autocomplete`, which tell whether it holds a secret. */
  kind: string;
}

const UNTYPED = /^(hidden|submit|button|reset|image)$/;
const isBox = (field: Field): field is Box => /^(checkbox|radio)$/.test(field.type);
const isList = (field: Field): field is HTMLSelectElement => field.localName === "select";

function portletsValue(field: Field): string {
  if (isList(field))
    return [...field.options].map(({ value, defaultSelected }) => `${+defaultSelected}${value}`).join();
  return isBox(field) ? `${+field.defaultChecked}${field.value}` : field.defaultValue;
}

function fieldsByKey(element: Element): Map<string, Field> {
  const fields = new Map<string, Field>();
  const counts = new Map<string, number>();
  const root: ParentNode = frameOf(element)?.contentDocument ?? element;
  for (const field of root.querySelectorAll<Field>("input, textarea, select")) {
    if (UNTYPED.test(field.type)) continue;
    const key = `${field.name || field.id} ${field.type} ${portletsValue(field)}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    fields.set(`${counts.get(key)} ${key}`, field);
  }
  return fields;
}

function changeIn(field: Field): Pick<TypedField, "value" | "files"> | false {
  if (isBox(field)) return field.checked !== field.defaultChecked && { value: [field.checked] };
  if (isList(field)) {
    const options = [...field.options];
    const showsFirst = !field.multiple && field.selectedIndex <= 0 && !options.some((one) => one.defaultSelected);
    const isChanged = !showsFirst && options.some((one) => one.selected !== one.defaultSelected);
    return isChanged && { value: options.map((one) => one.selected) };
  }
  const files = (field as HTMLInputElement).files ?? undefined;
  return field.value !== field.defaultValue && { value: field.value, files };
}

export function readTyped(element: Element): TypedField[] {
  return [...fieldsByKey(element)].flatMap(([key, field]) => {
    const change = changeIn(field);
    return change ? [{ key, kind: `${field.type} ${field.autocomplete}`, ...change }] : [];
  });
}

/** It sends no events, since a field may submit its form when it changes. */
export function restoreTyped(element: Element, typed: TypedField[]): void {
  const restore = (): void => {
    const fields = fieldsByKey(element);
    for (const { key, value, files } of typed) {
      const field = fields.get(key);
      if (!field) continue;
      if (files) (field as HTMLInputElement).files = files;
      else if (typeof value === "string") field.value = value;
      else if (isList(field)) value.forEach((isChosen, i) => (field.options[i]!.selected = isChosen));
      else (field as HTMLInputElement).checked = value[0]!;
    }
  };
  restore();
  frameOf(element)?.addEventListener("load", restore, { once: true });
}

// The registration properties that a producer asks for.
import type { PropertyDescription } from "../../../../src/protocol/types.js";
import { splitQName } from "../../../../src/protocol/xml/qname.js";
import { html, type Html } from "../../../../src/text/html.js";
import { isSecretProperty, isSettingsGroup, valueAt, withValue, type WrittenSettings } from "../../site/index.js";
import { input, type Form } from "../../ui/index.js";
import { secretField, typedSecret } from "./connection-fields.js";

const PATH = ["registration", "properties"];
const FIELD = "property:";

function givenIn(written: WrittenSettings): WrittenSettings {
  const given = valueAt(written, PATH);
  return isSettingsGroup(given) ? given : {};
}

/** The values that the fields start with. Secrets have none. */
export function propertyValues(written: WrittenSettings): WrittenSettings {
  const shown = Object.entries(givenIn(written)).filter(([name]) => !isSecretProperty(name));
  return Object.fromEntries(shown.map(([name, value]) => [FIELD + name, value]));
}

/** Those that are asked for, and any others that the settings give. */
export function propertyFields(form: Form, draft: WrittenSettings, asked: PropertyDescription[]): Html[] {
  const given = givenIn(draft);
  const described = new Map<string, PropertyDescription | undefined>();
  for (const property of asked) {
    const { local } = splitQName(property.name);
    described.set(Object.hasOwn(given, property.name) || described.has(local) ? property.name : local, property);
  }
  for (const name of Object.keys(given)) if (!described.has(name)) described.set(name, undefined);
  return [...described].map(([name, property]) => {
    const label = property?.label?.value || name;
    const hint = property?.hint?.value || property?.description?.value;
    const kept = Object.hasOwn(given, name);
    if (isSecretProperty(name)) return secretField(form, FIELD + name, label, kept, hint);
    if (kept) form.fill({ [FIELD + name]: given[name] });
    return input(form, FIELD + name, label, { hint, attributes: html`autocomplete="off"` });
  });
}

export function readProperties(form: Form, before: WrittenSettings): WrittenSettings {
  const fields = [...form.values.keys()].filter((field) => field.startsWith(FIELD));
  return fields.reduce((written, field) => {
    const path = [...PATH, field.slice(FIELD.length)];
    const secret = isSecretProperty(path.at(-1)!);
    return withValue(written, path, secret ? typedSecret(form, field, valueAt(before, path)) : form.optional(field));
  }, before);
}

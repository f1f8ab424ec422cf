// The registration properties that a producer asks for.
import type { PropertyDescription } from "../../../../src/protocol/types.js";
import { splitQName } from "../../../../src/protocol/xml/qname.js";
import { html, type Html } from "../../../../src/text/html.js";
import { input } from "../../screens/fields.js";
import type { Form } from "../../screens/form.js";
import { isWritten, valueAt, withValue, type Written } from "../site/paths.js";
import { isSecretProperty } from "../site/secrets.js";
import { secretField, typedSecret } from "./connection-fields.js";

const PATH = ["registration", "properties"];
const FIELD = "property:";

function givenIn(written: Written): Written {
  const given = valueAt(written, PATH);
  return isWritten(given) ? given : {};
}

/** Those that are asked for, and any others that the settings give. */
export function propertyFields(form: Form, draft: Written, asked: PropertyDescription[]): Html[] {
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

export function readProperties(form: Form, before: Written): Written {
  const fields = [...form.values.keys()].filter((field) => field.startsWith(FIELD));
  return fields.reduce((written, field) => {
    const path = [...PATH, field.slice(FIELD.length)];
    const secret = isSecretProperty(path.at(-1)!);
    return withValue(written, path, secret ? typedSecret(form, field, valueAt(before, path)) : form.optional(field));
  }, before);
}

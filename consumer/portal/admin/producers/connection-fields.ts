// The fields of a producer's form. Each is named by the path of its setting in a configuration file.
import { html, type Html } from "../../../../src/text/html.js";
import { SUITE_NAMES } from "../../../../src/ws-security/algorithms.js";
import { PROFILE_NAMES } from "../../../../src/ws-security/profiles.js";
import { KEY_REFERENCES } from "../../../../src/ws-security/xml-security/key-names.js";
import { isPem, valueAt, withValue, type WrittenSettings } from "../../site/index.js";
import type { TextKey } from "../../text/index.js";
import { checkbox, hidden, input, select, textarea, type Choice, type Form } from "../../ui/index.js";
import { withFieldNames } from "../lookup/index.js";
import { KEY_FILE, keyUploadFields, withUploadedKey } from "./key-upload.js";

type Kind = "text" | "url" | "number" | "lines" | "flag" | "pem" | "secret" | "secretPem" | "choice";

const GROUPS = {
  main: { wsdl: "url", name: "text", displayName: "text", timeoutSeconds: "number", timeoutMessage: "text" },
  basic: { "basic.username": "text", "basic.password": "secret" },
  wsSecurity: {
    "wsSecurity.profile": "choice",
    "wsSecurity.username": "text",
    "wsSecurity.password": "secret",
    "wsSecurity.digest": "flag",
    "wsSecurity.endUser": "flag",
    "wsSecurity.signature.certificate": "pem",
    "wsSecurity.signature.key": "secretPem",
    "wsSecurity.signature.passphrase": "secret",
    "wsSecurity.producerCertificate": "pem",
    "wsSecurity.algorithmSuite": "choice",
    "wsSecurity.keyReference": "choice",
    "wsSecurity.issuer": "text",
    "wsSecurity.audience": "text",
    "wsSecurity.markupOnly": "flag",
  },
  tls: { "tls.ca": "pem", "tls.certificate": "pem", "tls.key": "secretPem", "tls.passphrase": "secret" },
  advanced: {
    version: "choice",
    "endpoints.origin": "url",
    proxy: "secret",
    "registration.consumerName": "text",
    "registration.handle": "secret",
    forwardCookies: "lines",
    resourceOrigins: "lines",
    resourcePaths: "lines",
    resourceHeaders: "lines",
    staleSeconds: "number",
    isolation: "choice",
    updates: "choice",
    surface: "choice",
  },
} as const satisfies Record<string, Record<string, Kind>>;

type Group = keyof typeof GROUPS;
type Name = { [G in Group]: keyof (typeof GROUPS)[G] }[Group];

const fieldsOf = (group: object): [Name, Kind][] => Object.entries(group) as [Name, Kind][];
const FIELDS = Object.values(GROUPS).flatMap(fieldsOf);
const isSecret = (kind: Kind): boolean => kind === "secret" || kind === "secretPem";
const LONGEST_DISPLAY_NAME = 200;

/** A choice with no text is shown by the name that the documentation and the peer's policy give it. */
const CHOICES: Partial<Record<Name, [string, TextKey?][]>> = {
  "wsSecurity.profile": [["", "choice.noProfile"], ...PROFILE_NAMES.map((name): [string] => [name])],
  "wsSecurity.algorithmSuite": [["", "choice.defaultSuite"], ...SUITE_NAMES.slice(1).map((name): [string] => [name])],
  "wsSecurity.keyReference": [["", "choice.defaultKeyReference"], ...KEY_REFERENCES.map((name): [string] => [name])],
  version: [
    ["", "choice.newest"],
    ["2", "choice.version2"],
    ["1", "choice.version1"],
  ],
  isolation: [
    ["", "choice.frameIfNeeded"],
    ["none", "choice.inline"],
    ["frame", "choice.frame"],
    ["sandbox", "choice.sandbox"],
  ],
  updates: [
    ["", "choice.pageIfNeeded"],
    ["window", "choice.window"],
    ["page", "choice.page"],
  ],
  surface: [
    ["", "choice.lightIfNeeded"],
    ["light", "choice.light"],
    ["theme", "choice.theme"],
  ],
};

/** The field in which to show what is wrong at a path. A rule about a whole group shows at its first field. */
export function fieldAt(path: string): string | undefined {
  return FIELDS.find(([name]) => `${path}.`.startsWith(`${name}.`) || name.startsWith(`${path}.`))?.[0];
}

/** The values that the fields start with. Secrets have none. */
export function connectionValues(written: WrittenSettings): Record<string, unknown> {
  const shown = FIELDS.filter(([, kind]) => !isSecret(kind)).map(([name, kind]) => {
    const value = valueAt(written, name.split("."));
    return [name, kind === "lines" && Array.isArray(value) ? value.join("\n") : value];
  });
  return Object.fromEntries(shown) as Record<string, unknown>;
}

/** A secret that is left empty stays as it was. */
export function typedSecret(form: Form, name: string, before: unknown): unknown {
  return form.exact(name) || (form.all("forget").includes(name) ? undefined : before);
}

/**
 * Lays what was typed over `before`, whose other settings stay. A field gives only text, and a certificate only as
 * PEM, so nothing typed can name one of the server's environment variables or files.
 */
export function readConnection(form: Form, before: WrittenSettings): WrittenSettings {
  let written = before;
  for (const [name, kind] of FIELDS) {
    const path = name.split(".");
    let value: unknown = isSecret(kind) ? typedSecret(form, name, valueAt(before, path)) : form.optional(name);
    if (kind === "flag") value = form.has(name) || undefined;
    if (kind === "lines") value = form.optional(name)?.split(/[\s,]+/);
    if (kind === "number" && Number.isFinite(Number(value))) value = Number(value);
    if ((kind === "pem" || kind === "secretPem") && typeof value === "string" && !isPem(value)) {
      form.refuse(name, form.text("producers.notPem"));
      value = undefined;
    }
    written = withValue(written, path, value);
  }
  if (form.get("displayName").length > LONGEST_DISPLAY_NAME) {
    form.refuse("displayName", form.text("form.tooLong", { most: LONGEST_DISPLAY_NAME }));
  }
  return withUploadedKey(form, written);
}

/** Never shows the secret, only that there is one. */
export function secretField(form: Form, name: string, label: string, kept: boolean, hint?: string, pem = false): Html {
  const { text } = form;
  form.values.delete(name);
  const options = {
    hint,
    attributes: html`autocomplete="${pem ? "off" : "new-password"}"${kept && html` placeholder="${text("producers.kept")}"`}`,
  };
  return html`${pem ? textarea(form, name, label, options) : input(form, name, label, { ...options, type: "password" })}
${kept && html`<label class="choice forget"><input type="checkbox" name="forget" value="${name}"><span>${text("producers.forget", { label })}</span></label>`}`;
}

function control(form: Form, [name, kind]: [Name, Kind], draft: WrittenSettings, fixedName: boolean): Html {
  const { text } = form;
  const label = text(`producerField.${name}`);
  const error = form.errors.get(name);
  if (error && name !== "name") form.errors.set(name, withFieldNames(text, error));
  const hint = text(`producerHint.${name}` as TextKey) as string | undefined;
  if (isSecret(kind))
    return secretField(form, name, label, valueAt(draft, name.split(".")) !== undefined, hint, kind === "secretPem");
  if (kind === "flag") return checkbox(form, name, label);
  if (kind === "pem" || kind === "lines") return textarea(form, name, label, { hint });
  if (kind === "choice")
    return select(
      form,
      name,
      label,
      CHOICES[name]!.map(([value, key]): Choice => [value, key ? text(key) : value]),
      { hint },
    );
  if (name === "name" && fixedName) return hidden({ name: form.get(name) });
  const attributes = html`autocomplete="off"${(name === "name" || name === "wsdl") && html` required spellcheck="false"`}`;
  return input(form, name, label, { hint, attributes, type: kind as "text" | "url" | "number" });
}

/** The usual fields, and the rest folded away unless they are in use. */
export function connectionFields(form: Form, draft: WrittenSettings, { fixedName }: { fixedName: boolean }): Html {
  const controls = (group: Group): Html[] =>
    fieldsOf(GROUPS[group]).flatMap((field) => [
      control(form, field, draft, fixedName),
      ...(field[0] === "wsSecurity.signature.key" ? [keyUploadFields(form)] : []),
    ]);
  const folded = (["basic", "wsSecurity", "tls", "advanced"] as const).map((group) => {
    const used =
      (group === "wsSecurity" && form.errors.has(KEY_FILE)) ||
      fieldsOf(GROUPS[group]).some(([name]) => form.errors.has(name) || valueAt(draft, name.split(".")));
    return html`<details class="fold"${used && html` open`}><summary>${form.text(`producerGroup.${group}`)}</summary>${controls(group)}</details>`;
  });
  return html`${controls("main")}<div class="folds">${folded}</div>`;
}

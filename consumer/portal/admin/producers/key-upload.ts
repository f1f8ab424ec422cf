// A PKCS#12 file in a producer's form. It is kept as the PEM text that could have been pasted.
import { SettingsError } from "../../../../src/settings/parse.js";
import { html, type Html } from "../../../../src/text/html.js";
import { toPem } from "../../../../src/ws-security/keys/pem.js";
import { readPkcs12 } from "../../../../src/ws-security/keys/pkcs12.js";
import { valueAt, withValue, type WrittenSettings } from "../../site/index.js";
import { input, type Form } from "../../ui/index.js";

export const KEY_FILE = "keyFile";
const ALIAS = "keyAlias";
const KEY_PAIR = ["wsSecurity", "signature"];

export function keyUploadFields(form: Form): Html {
  const { text } = form;
  const file = { type: "file", hint: text("producerHint.keyFile"), attributes: html`accept=".p12,.pfx"` } as const;
  return html`${input(form, KEY_FILE, text("producerField.keyFile"), file)}
${input(form, ALIAS, text("producerField.keyAlias"), { hint: text("producerHint.keyAlias"), attributes: html`autocomplete="off"` })}`;
}

/** The settings with the key pair of the uploaded file, if there is one. */
export function withUploadedKey(form: Form, written: WrittenSettings): WrittenSettings {
  const file = Buffer.from(form.get(KEY_FILE), "base64");
  if (file.length === 0) return written;
  const typed = valueAt(written, [...KEY_PAIR, "passphrase"]);
  const passphrase = typeof typed === "string" ? typed : undefined;
  try {
    const pem = toPem(readPkcs12(file, { passphrase, alias: form.optional(ALIAS) }, KEY_PAIR.join(".")), passphrase);
    form.fill({ "wsSecurity.signature.certificate": pem.certificate });
    return withValue(written, KEY_PAIR, { ...pem, ...(passphrase && { passphrase }) });
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    form.refuse(
      KEY_FILE,
      form.text("producers.badKeyFile", { problem: error.message.replace(/^wsSecurity\.signature\.(pkcs12: )?/, "") }),
    );
    return written;
  }
}

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseSettings } from "../../../src/settings/parse.js";
import { decodeText } from "../../../src/text/decode.js";
import { codeOf, UserError } from "../../../src/user-error.js";
import { readKeyAndChain } from "../../../src/ws-security/keys/key-pair.js";
import { readCertificates, toPem } from "../../../src/ws-security/keys/pem.js";
import { keyPairSettings } from "../../../src/ws-security/settings.js";
import { isPem, PEM_PATHS } from "./secrets.js";
import { valueAt, withValue, type WrittenSettings } from "./setting-paths.js";

function readKey(file: string, setting: string): string {
  try {
    return decodeText(readFileSync(file), undefined, "windows-1252");
  } catch (error) {
    throw new UserError(`${setting}: not PEM text, nor a file that can be read (${codeOf(error)})`);
  }
}

function withoutPkcs12(producer: WrittenSettings, baseFolder: string): WrittenSettings {
  const path = ["wsSecurity", "signature"];
  if (valueAt(producer, [...path, "pkcs12"]) === undefined) return producer;
  const setting = `the producer ${String(producer.name)}: ${path.join(".")}`;
  const source = parseSettings(keyPairSettings, valueAt(producer, path), setting);
  const pem = toPem(readKeyAndChain(source, setting, baseFolder), source.passphrase);
  const passphrase = valueAt(producer, [...path, "passphrase"]);
  return withValue(producer, path, { ...pem, ...(passphrase !== undefined && { passphrase }) });
}

/** Replaces the paths of certificates and keys by their text, since another portal does not have the files. */
export function withPemText(producer: WrittenSettings, baseFolder: string): WrittenSettings {
  return PEM_PATHS.reduce(
    (written, path) => {
      const value = valueAt(written, path);
      if (typeof value !== "string" || isPem(value)) return written;
      const setting = `the producer ${String(producer.name)}: ${path.join(".")}`;
      const text =
        path.at(-1) === "key"
          ? readKey(resolve(baseFolder, value), setting)
          : readCertificates(value, setting, baseFolder).join("");
      if (!isPem(text)) throw new UserError(`${setting}: expected PEM`);
      return withValue(written, path, text);
    },
    withoutPkcs12(producer, baseFolder),
  );
}

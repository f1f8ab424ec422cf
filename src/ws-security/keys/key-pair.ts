import type { KeyObject } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { SettingsError } from "../../settings/parse.js";
import { codeOf } from "../../user-error.js";
import { Certificate } from "./certificate.js";
import { readIdentity, type Identity } from "./pem.js";
import { readPkcs12 } from "./pkcs12.js";

/** Our own key, which signs what we send and decrypts what we get. */
export interface KeyPair {
  certificate: Certificate;
  privateKey: KeyObject;
}

export interface KeyPairSource {
  certificate?: string;
  key?: string;
  pkcs12?: string;
  alias?: string;
  passphrase?: string;
}

export function readKeyAndChain(source: KeyPairSource, setting: string, baseFolder: string): Identity {
  const { certificate = "", key = "", pkcs12, passphrase } = source;
  if (!pkcs12) return readIdentity({ certificate, key, passphrase }, setting, baseFolder);
  let file: Buffer;
  try {
    file = readFileSync(resolve(baseFolder, pkcs12));
  } catch (error) {
    throw new SettingsError(`${setting}.pkcs12: not a file that can be read from ${baseFolder} (${codeOf(error)})`);
  }
  return readPkcs12(file, source, setting);
}

export function readKeyPair(source: KeyPairSource, setting: string, baseFolder: string): KeyPair {
  const { chain, key } = readKeyAndChain(source, setting, baseFolder);
  return { certificate: new Certificate(chain[0]!, `${setting}.${source.pkcs12 ? "pkcs12" : "key"}`), privateKey: key };
}

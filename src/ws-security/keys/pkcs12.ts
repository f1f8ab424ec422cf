// Node opens PKCS#12 only for TLS, and does not give the key back. node-forge also reads the old ciphers of Java 8's
// and Windows' files, which OpenSSL 3 has switched off.
import { createPrivateKey, X509Certificate } from "node:crypto";
import { createRequire } from "node:module";
import type Forge from "node-forge";
import { SettingsError } from "../../settings/parse.js";
import type { Identity } from "./pem.js";

const require = createRequire(import.meta.url);

const JAVA_KEY_STORE = /^(feedfeed|cececece)/;

function bagsIn(forge: typeof Forge, file: Buffer, passphrase: string, setting: string): Forge.pkcs12.Bag[] {
  const parse = (): Forge.asn1.Asn1 => forge.asn1.fromDer(file.toString("binary"), false);
  const open = (pfx: Forge.asn1.Asn1, password: string): Forge.pkcs12.Bag[] =>
    forge.pkcs12.pkcs12FromAsn1(pfx, false, password).safeContents.flatMap((contents) => contents.safeBags);
  try {
    return open(parse(), passphrase);
  } catch (error) {
    const { message } = error as Error;
    if (/MAC could not be verified/.test(message)) throw new SettingsError(`${setting}.passphrase: missing or wrong`);
  }
  try {
    // With AES, the checksum takes the passphrase as UTF-16 and the cipher takes it as UTF-8, but node-forge gives both
    // the same. The checksum has passed above, so it is left out here.
    const pfx = parse();
    (pfx.value as Forge.asn1.Asn1[]).length = 2;
    return open(pfx, forge.util.encodeUtf8(passphrase));
  } catch {
    const advice = JAVA_KEY_STORE.test(file.toString("hex", 0, 4))
      ? "; this is a Java key store, which keytool -importkeystore -deststoretype pkcs12 converts"
      : "";
    throw new SettingsError(`${setting}.pkcs12: expected a PKCS#12 file${advice}`);
  }
}

const aliasOf = (bag: Forge.pkcs12.Bag): string =>
  (bag.attributes as { friendlyName?: string[] }).friendlyName?.[0] ?? "";

/** The private key in a file, with its certificate. */
export function readPkcs12(file: Buffer, options: { passphrase?: string; alias?: string }, setting: string): Identity {
  const forge = require("node-forge") as typeof Forge;
  const { asn1, pki } = forge;
  const der = (value: Forge.asn1.Asn1): Buffer => Buffer.from(asn1.toDer(value).getBytes(), "binary");
  const bags = bagsIn(forge, file, options.passphrase ?? "", setting);
  const keys = bags.filter((bag) => bag.key);
  if (keys.length === 0) throw new SettingsError(`${setting}.pkcs12: the file holds no RSA private key`);
  const wanted = options.alias?.toLowerCase();
  const chosen = keys.filter((bag) => wanted === undefined || aliasOf(bag).toLowerCase() === wanted);
  if (chosen.length !== 1) throw new SettingsError(`${setting}.alias: expected one of ${keys.map(aliasOf).join(", ")}`);
  const key = createPrivateKey({ key: der(pki.privateKeyToAsn1(chosen[0]!.key!)), format: "der", type: "pkcs1" });
  const certificate = bags
    .filter((bag) => bag.type === pki.oids.certBag)
    .map((bag) => new X509Certificate(der(bag.cert ? pki.certificateToAsn1(bag.cert) : bag.asn1)))
    .find((candidate) => candidate.checkPrivateKey(key));
  if (!certificate) throw new SettingsError(`${setting}.pkcs12: the file holds no certificate for its key`);
  return { chain: [certificate], key };
}

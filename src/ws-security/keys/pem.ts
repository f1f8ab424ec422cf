import { createPrivateKey, X509Certificate, type KeyObject } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { SettingsError } from "../../settings/parse.js";
import { decodeText } from "../../text/decode.js";
import { codeOf } from "../../user-error.js";

const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** The value is never quoted in an error: a key with a damaged first line would be taken for a path. */
function contentOf(value: string, setting: string, baseFolder: string): Buffer {
  // Environment files often hold PEM on one line.
  if (value.includes("-----BEGIN ")) return Buffer.from(value.replaceAll("\\n", "\n"));
  try {
    return readFileSync(resolve(baseFolder, value));
  } catch (error) {
    throw new SettingsError(
      `${setting}: not PEM text, nor a file that can be read from ${baseFolder} (${codeOf(error)})`,
    );
  }
}

function pemIn(content: Buffer): string | undefined {
  const text = decodeText(content, undefined, "windows-1252");
  return text.includes("-----BEGIN ") ? text.replace(/\s*[\r\n]\s*/g, "\n") : undefined;
}

/** One or more certificates in PEM, or one in DER, as Java and Windows export them. */
export function readCertificates(value: string, setting: string, baseFolder: string): X509Certificate[] {
  const content = contentOf(value, setting, baseFolder);
  try {
    return (pemIn(content)?.match(CERTIFICATE) ?? [content]).map((one) => new X509Certificate(one));
  } catch {
    throw new SettingsError(`${setting}: expected a certificate in PEM or DER`);
  }
}

export interface Identity {
  /** The holder's own certificate comes first. */
  chain: X509Certificate[];
  key: KeyObject;
}

export function readIdentity(
  source: { certificate: string; key: string; passphrase?: string },
  setting: string,
  baseFolder: string,
): Identity {
  const chain = readCertificates(source.certificate, `${setting}.certificate`, baseFolder);
  const pem = pemIn(contentOf(source.key, `${setting}.key`, baseFolder)) ?? "";
  let key: KeyObject;
  try {
    key = createPrivateKey({ key: pem, passphrase: source.passphrase ?? "" });
  } catch {
    const problem = pem.includes("ENCRYPTED") ? "passphrase: missing or wrong" : "key: expected a private key in PEM";
    throw new SettingsError(`${setting}.${problem}`);
  }
  if (!chain[0]!.checkPrivateKey(key)) throw new SettingsError(`${setting}.key: does not belong to the certificate`);
  return { chain, key };
}

/** The text that `readIdentity` reads back, given the same passphrase. */
export function toPem({ chain, key }: Identity, passphrase: string | undefined): { certificate: string; key: string } {
  const lock = passphrase ? { cipher: "aes-256-cbc", passphrase } : {};
  return { certificate: chain.join(""), key: String(key.export({ type: "pkcs8", format: "pem", ...lock })) };
}

import { createHash, type KeyObject, type X509Certificate } from "node:crypto";
import { SettingsError } from "../../settings/parse.js";
import { SecurityFault } from "../fault.js";
import { readCertificates } from "./pem.js";

/** The DER of the extension's identifier, 2.5.29.14, and of the tag that opens its value. */
const KEY_IDENTIFIER_EXTENSION = Buffer.from("0603551d0e04", "hex");

const sha1 = (bytes: Buffer): Buffer => createHash("sha1").update(bytes).digest();

/** Node does not show this extension. For a certificate without it, Java stacks derive the value as RFC 5280 does. */
function keyIdentifierOf({ raw, publicKey }: X509Certificate): Buffer {
  const at = raw.indexOf(KEY_IDENTIFIER_EXTENSION);
  if (at < 0) return sha1(publicKey.export({ type: "pkcs1", format: "der" }));
  const start = at + KEY_IDENTIFIER_EXTENSION.length + 3;
  return raw.subarray(start, start + raw[start - 1]!);
}

/** A certificate that the operator gave us, with each of the names that a message may call it by. */
export class Certificate {
  readonly der: Buffer;
  readonly publicKey: KeyObject;
  readonly thumbprint: Buffer;
  readonly keyIdentifier: Buffer;
  /** In the order and form of RFC 2253. */
  readonly issuer: string;
  /** In decimal. */
  readonly serialNumber: string;
  readonly #subject: string;
  readonly #validFrom: number;
  readonly #validTo: number;

  constructor(x509: X509Certificate, setting: string) {
    if (x509.publicKey.asymmetricKeyType !== "rsa") throw new SettingsError(`${setting}: expected an RSA key`);
    const nameOf = (lines = ""): string => lines.split("\n").reverse().join(",");
    this.der = x509.raw;
    this.publicKey = x509.publicKey;
    this.thumbprint = sha1(x509.raw);
    this.keyIdentifier = keyIdentifierOf(x509);
    this.issuer = nameOf(x509.issuer);
    this.serialNumber = x509.serialNumber.replace(/\w+/, (hex) => BigInt(`0x${hex}`).toString());
    this.#subject = nameOf(x509.subject);
    this.#validFrom = Date.parse(x509.validFrom);
    this.#validTo = Date.parse(x509.validTo);
  }

  isValidAt(now: number): boolean {
    return now >= this.#validFrom && now <= this.#validTo;
  }

  checkDates(now: number): void {
    if (this.isValidAt(now)) return;
    const day = (time: number): string => new Date(time).toISOString().slice(0, 10);
    const problem =
      now < this.#validFrom ? `is not valid before ${day(this.#validFrom)}` : `expired on ${day(this.#validTo)}`;
    throw new SecurityFault("InvalidSecurityToken", `the certificate of ${this.#subject} ${problem}`);
  }
}

/**
 * The certificates that a peer may use: several, while it changes keys. Where the file is a chain, the authorities in
 * it are left out, since they are not the peer.
 */
export function readPeerCertificates(value: string, setting: string, baseFolder: string): Certificate[] {
  const all = readCertificates(value, setting, baseFolder);
  const isAuthority = (one: X509Certificate): boolean =>
    all.some((other) => !other.publicKey.equals(one.publicKey) && other.verify(one.publicKey));
  return all.filter((one) => !isAuthority(one)).map((one) => new Certificate(one, setting));
}

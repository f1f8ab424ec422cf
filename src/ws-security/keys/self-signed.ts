import { generateKeyPair, randomBytes } from "node:crypto";
import { promisify } from "node:util";
import forge from "node-forge";

const DAY_MS = 86_400_000;

/** A new RSA key, and a certificate for it that the peer is to trust as it is. Both are PEM. */
export async function makeKeyPair(
  name: string,
  days: number,
  now = Date.now(),
): Promise<{ certificate: string; key: string }> {
  const { publicKey, privateKey: key } = await promisify(generateKeyPair)("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });
  const draft = forge.pki.createCertificate();
  draft.publicKey = forge.pki.publicKeyFromPem(publicKey);
  // The first byte keeps the number positive.
  draft.serialNumber = `01${randomBytes(15).toString("hex")}`;
  // A peer whose clock is behind can use it at once.
  draft.validity.notBefore = new Date(now - DAY_MS);
  draft.validity.notAfter = new Date(now + days * DAY_MS);
  const subject = [{ name: "commonName", value: name, valueTagClass: forge.asn1.Type.UTF8 as number }];
  draft.setSubject(subject);
  draft.setIssuer(subject);
  draft.setExtensions([
    { name: "basicConstraints", cA: false },
    { name: "keyUsage", digitalSignature: true, nonRepudiation: true, keyEncipherment: true, dataEncipherment: true },
    { name: "subjectKeyIdentifier" },
  ]);
  draft.sign(forge.pki.privateKeyFromPem(key), forge.md.sha256.create());
  return { certificate: forge.pki.certificateToPem(draft).replaceAll("\r", ""), key };
}

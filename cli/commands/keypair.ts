import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename } from "node:path";
import type { Command } from "commander";
import { codeOf, UserError } from "../../src/user-error.js";

const MOST_DAYS = 36_500;
const LONGEST_COMMON_NAME = 64;

async function run(name: string, flags: { subject?: string; days: string }): Promise<void> {
  const [{ X509Certificate }, { makeKeyPair }] = await Promise.all([
    import("node:crypto"),
    import("../../src/ws-security/keys/self-signed.js"),
  ]);
  const days = Number(flags.days);
  if (!Number.isInteger(days) || days < 1 || days > MOST_DAYS)
    throw new UserError(`--days: expected a whole number from 1 to ${MOST_DAYS}`);
  const subject = (flags.subject ?? basename(name)).trim();
  if (!subject || subject.length > LONGEST_COMMON_NAME)
    throw new UserError(`--subject: expected 1 to ${LONGEST_COMMON_NAME} characters`);
  const [keyFile, certificateFile] = [`${name}.key`, `${name}.pem`];
  const taken = [keyFile, certificateFile].find((file) => existsSync(file));
  if (taken) throw new UserError(`${taken} already exists; choose another name`);
  const { key, certificate } = await makeKeyPair(subject, days);
  try {
    await writeFile(keyFile, key, { flag: "wx", mode: 0o600 });
    await writeFile(certificateFile, certificate, { flag: "wx" });
  } catch (error) {
    throw new UserError(`cannot write ${keyFile} and ${certificateFile} (${codeOf(error)})`);
  }
  const { validTo, fingerprint256 } = new X509Certificate(certificate);
  console.log(`Private key: ${keyFile}. Keep it secret.`);
  console.log(
    `Certificate: ${certificateFile}. Give it to the other side. It is valid until ${new Date(validTo).toISOString().slice(0, 10)}.`,
  );
  console.log(`SHA-256 fingerprint: ${fingerprint256}`);
}

export function addKeyPairCommand(program: Command): void {
  program
    .command("keypair")
    .summary("make a key pair and certificate for signed messages")
    .description("Makes a 2048-bit RSA key and a self-signed certificate for WS-Security, as NAME.key and NAME.pem.")
    .argument("<name>", "the files' path, without an extension")
    .option("--subject <text>", "the certificate's common name (default: the files' name)")
    .option("--days <number>", "how long the certificate is valid", "1825")
    .action(run);
}

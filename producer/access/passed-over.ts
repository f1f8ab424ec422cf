import type { Log } from "../../src/observe/log.js";
import { quoted } from "../../src/protocol/message-error.js";
import type { ParsedElement } from "../../src/protocol/xml/parse.js";
import { isCertificateToken } from "../../src/ws-security/open-message.js";
import { CONSUMER } from "./message-security.js";
import type { Account } from "./settings.js";

/** What can be passed over, and the setting that would read it. */
const SETTINGS = {
  "a signature": `${CONSUMER}.signingCertificate`,
  "a SAML assertion": `${CONSUMER}.profile, or signingCertificate`,
  "an encrypted token": `authentication.keyPair, with ${CONSUMER}.profile`,
  "a UsernameToken": "authentication.consumers, or authentication.checkPassword",
  "an end user's password": "authentication.checkPassword",
  "a binary token": "authentication.identifyUser",
  "a single sign-on cookie": "authentication.identifyUser",
  "an unknown token": undefined,
};

type Kind = keyof typeof SETTINGS;

/** Entries that are read, or that only serve another. */
const NOT_TOKENS = [
  "Timestamp",
  "UsernameToken",
  "SecurityTokenReference",
  "EncryptedKey",
  "ReferenceList",
  "SignatureConfirmation",
];
const UNLESS_OPENED = new Map<string, Kind>([
  ["Signature", "a signature"],
  ["Assertion", "a SAML assertion"],
  ["EncryptedData", "an encrypted token"],
]);

/** Tells the operator of credentials that came and were not read: once for each consumer and kind. */
export class PassedOver {
  readonly #log: Log;
  readonly #told = new Set<string>();

  constructor(log: Log) {
    this.#log = log;
  }

  note(kind: Kind, account: Account | undefined, name?: string): void {
    const key = `${kind} ${account?.name}`;
    if (this.#told.has(key)) return;
    this.#told.add(key);
    const setting = SETTINGS[kind];
    const advice = setting ? `to read it, set ${setting}` : "no setting reads it";
    this.#log.warn(
      { consumer: account?.name, token: name },
      `a call came with ${kind}, which was passed over; ${advice}`,
    );
  }

  /** For the entries of a security header. Signatures and assertions have been read if it `wasOpened`. */
  noteEntries(entries: ParsedElement[], account: Account | undefined, wasOpened: boolean): void {
    for (const { name } of entries) {
      const kind = UNLESS_OPENED.get(name);
      if (kind && !wasOpened) this.note(kind, account);
      if (!kind && name !== "BinarySecurityToken" && !NOT_TOKENS.includes(name))
        this.note("an unknown token", account, quoted(name));
    }
  }
}

export const binaryTokensIn = (entries: ParsedElement[]): ParsedElement[] =>
  entries.filter((entry) => entry.name === "BinarySecurityToken" && !isCertificateToken(entry));

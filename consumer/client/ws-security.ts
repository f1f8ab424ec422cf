// The token is written here: `soap`'s own cannot leave out the password, gives it an Id that is no valid xsd:ID, and
// passes a name unescaped if it looks like CDATA. Signing is `soap`'s.
import { createHash, randomBytes } from "node:crypto";
import { createRequire } from "node:module";
import { escapeAttribute } from "../../src/protocol/xml/escape.js";
import { SettingsError } from "../../src/settings/parse.js";
import { readIdentity, type Identity } from "./http/pem.js";
import type { ClientSettings } from "./settings.js";

type Settings = NonNullable<ClientSettings["wsSecurity"]>;

const WSS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-";
const START = `<wsse:Security xmlns:wsse="${WSS}wssecurity-secext-1.0.xsd" xmlns:wsu="${WSS}wssecurity-utility-1.0.xsd">`;
const EXCLUSIVE_C14N = "http://www.w3.org/2001/10/xml-exc-c14n#";
const VALID_FOR_MS = 300_000;

const timeText = (time: number): string => new Date(time).toISOString().replace(/\.\d+Z$/, "Z");

function passwordXml(password: string, digest: boolean, created: string): string {
  const nonce = randomBytes(16);
  const text = digest
    ? createHash("sha1").update(nonce).update(created).update(password).digest("base64")
    : escapeAttribute(password);
  return (
    `<wsse:Password Type="${WSS}username-token-profile-1.0#Password${digest ? "Digest" : "Text"}">${text}</wsse:Password>` +
    `<wsse:Nonce EncodingType="${WSS}soap-message-security-1.0#Base64Binary">${nonce.toString("base64")}</wsse:Nonce>` +
    `<wsu:Created>${created}</wsu:Created>`
  );
}

const XML_11_BREAKS = /[\u0085\u2028\u2029]/g;

/** The signer's parser, like some verifiers', turns these characters into line feeds, but not references to them. */
function protectLineBreaks(xml: string): string {
  if (xml.search(XML_11_BREAKS) < 0) return xml;
  return xml
    .replace(/<!\[CDATA\[(.*?)\]\]>/gs, (_, text: string) => escapeAttribute(text))
    .replace(XML_11_BREAKS, (character) => `&#${character.charCodeAt(0)};`);
}

export class WsSecurity {
  readonly #settings: Settings;
  readonly #signer: Identity | undefined;

  constructor(settings: Settings, baseFolder: string) {
    this.#settings = settings;
    this.#signer = settings.signature && readIdentity(settings.signature, "wsSecurity.signature", baseFolder);
    if (this.#signer && this.#signer.key.asymmetricKeyType !== "rsa") {
      throw new SettingsError("wsSecurity.signature.key: expected an RSA key");
    }
  }

  /** The content of `soap:Header` for one message. */
  header(userName: string | undefined): string | undefined {
    const { username, endUser, password, digest, timestamp } = this.#settings;
    const now = Date.now();
    const created = timeText(now);
    const name = (endUser && userName) || username;
    let content = "";
    if (timestamp) {
      const times = `<wsu:Created>${created}</wsu:Created><wsu:Expires>${timeText(now + VALID_FOR_MS)}</wsu:Expires>`;
      content += `<wsu:Timestamp wsu:Id="timestamp">${times}</wsu:Timestamp>`;
    }
    if (name) {
      const proof = password === undefined ? "" : passwordXml(password, digest, created);
      content += `<wsse:UsernameToken wsu:Id="token"><wsse:Username>${escapeAttribute(name)}</wsse:Username>${proof}</wsse:UsernameToken>`;
    }
    return content || this.#signer ? `${START}${content}</wsse:Security>` : undefined;
  }

  /** Signs an envelope that holds `header`'s result, if the settings ask for that. */
  sign(envelope: string): string {
    if (!this.#signer) return envelope;
    const { WSSecurityCert } = createRequire(import.meta.url)("soap") as typeof import("soap");
    const header = envelope.slice(0, envelope.indexOf("</soap:Header>"));
    // A signer remembers the references of its first message, so each message gets its own.
    const signer = new WSSecurityCert(this.#signer.key, this.#signer.chain[0]!.raw.toString("base64"), undefined, {
      hasTimeStamp: false,
      additionalReferences: ["wsu:Timestamp", "wsse:UsernameToken"].filter((name) => header.includes(`<${name} `)),
      signatureTransformations: [EXCLUSIVE_C14N],
      signerOptions: { idMode: "wssecurity", prefix: "ds" },
    });
    return protectLineBreaks(signer.postProcess(protectLineBreaks(envelope), "soap"));
  }
}

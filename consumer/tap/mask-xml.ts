// Masks the secrets in a message by where they stand. It works on text, since the message may be broken or cut short.
import { unescape } from "node:querystring";
import { SECRET_WORD } from "../client/remote/masking.js";
import type { Secrets } from "./secrets.js";
import { attributesIn, localName, unescapeXml, xmlTokens, type Span, type XmlToken } from "./xml-text.js";

const SECRET_ELEMENT =
  /^(registration(Handle|State|Properties)|sessionIDs?|portletState|newPortletContext|(ex|im)portContext|exportData)$|passw|passphrase|secret|credential|api[-_]?key|token$/i;
const HANDLE_ELEMENT = /^(portletHandles?|fromPortletHandle)$/;

// Vendors put tokens in headers of their own, so all of a SOAP header is masked but for what explains a refusal.
const PLAIN_IN_HEADER =
  /^(Created|Expires|Username|NameID|NameIdentifier|Issuer|Audience|ConfirmationMethod|AuthnContextClassRef|X509IssuerName|X509SerialNumber|Action|To|MessageID|RelatesTo)$/;
const PLAIN_ATTRIBUTE =
  /^(Id|ID|AssertionID|URI|Algorithm|PrefixList|mustUnderstand|actor|nil|type|Issuer|Format|Name|Attribute(Name|Namespace)|NotBefore|NotOnOrAfter|\w*(Type|Version|Method|Instant))$/;
const SHORTEST_ECHO = 4;
/** Most registration properties are everyday words, which would be hidden all over the record. */
const SHORTEST_PROPERTY_ECHO = 8;

export interface MaskedXml {
  text: string;
  /** The ids of the attachments that stand for a secret, as MTOM makes of any binary value. */
  secretParts: string[];
}

class Masking {
  readonly #secretParts: string[] = [];
  #text = "";
  #copied = 0;
  #element = "";
  /** The outermost open element whose content is secret, and how many of that name are open. */
  #secret: { name: string; depth: number; isHeader: boolean } | undefined;

  constructor(
    private readonly xml: string,
    private readonly secrets: Secrets,
    private readonly isClone: (handle: string) => boolean,
  ) {}

  run(): MaskedXml {
    for (const token of xmlTokens(this.xml)) {
      if (token.kind === "start") this.#open(token);
      else if (token.kind !== "end")
        this.#content(token, token.kind === "cdata" ? token.text : unescapeXml(token.text));
      else {
        this.#element = "";
        if (token.name === this.#secret?.name && --this.#secret.depth === 0) this.#secret = undefined;
      }
    }
    return { text: this.#text + this.xml.slice(this.#copied), secretParts: this.#secretParts };
  }

  #open(tag: XmlToken & { kind: "start" }): void {
    const element = localName(tag.name);
    const attributes = attributesIn(tag).filter(({ name }) => !name.startsWith("xmlns"));
    // Form fields, preferences and the browser's headers say in an attribute what they are.
    const isSecret =
      SECRET_ELEMENT.test(element) || attributes.some(({ name, text }) => name === "name" && SECRET_WORD.test(text));
    for (const attribute of attributes) {
      const name = localName(attribute.name);
      const value = unescapeXml(attribute.text).trim();
      if (name === "href" && (this.#secret || isSecret) && value.startsWith("cid:")) this.#notePart(value);
      else if (name === "sessionID") this.#replace(attribute, this.secrets.mask(value, SHORTEST_ECHO));
      else if (this.#secret?.isHeader && !PLAIN_ATTRIBUTE.test(name))
        this.#replace(attribute, this.secrets.mask(value));
    }
    this.#element = tag.isEmpty ? "" : element;
    if (tag.isEmpty) return;
    if (tag.name === this.#secret?.name) this.#secret.depth++;
    else if (isSecret || element === "Header") this.#secret ??= { name: tag.name, depth: 1, isHeader: !isSecret };
  }

  #content(span: Span, text: string): void {
    const value = text.trim();
    if (!value || !(this.#secret ?? (HANDLE_ELEMENT.test(this.#element) && this.isClone(value)))) return;
    const inHeader = this.#secret?.isHeader;
    if (inHeader && PLAIN_IN_HEADER.test(this.#element)) return;
    if (value.startsWith("cid:")) this.#notePart(value);
    const mayBeEchoed = (!inHeader || SECRET_ELEMENT.test(this.#element)) && !value.startsWith("cid:");
    const shortest = this.#secret?.name.endsWith("registrationProperties") ? SHORTEST_PROPERTY_ECHO : SHORTEST_ECHO;
    // Base64 may be wrapped in one message and not in the next.
    const unwrapped = /^[\w+/=\r\n]+$/.test(value) ? value.replace(/\s/g, "") : value;
    this.#replace(span, this.secrets.mask(unwrapped, mayBeEchoed ? shortest : Infinity));
  }

  #notePart(reference: string): void {
    this.#secretParts.push(reference.slice(4), unescape(reference.slice(4)));
  }

  #replace({ start, text }: Span, mask: string): void {
    this.#text += this.xml.slice(this.#copied, start) + mask;
    this.#copied = start + text.length;
  }
}

/** The handles of offered portlets are public, and stay. `isClone` picks out the others. */
export const maskXml = (xml: string, secrets: Secrets, isClone: (handle: string) => boolean): MaskedXml =>
  new Masking(xml, secrets, isClone).run();

// The parts of a received message, by their place and by their id. A message that could be read in two ways is
// refused here, which is what stops signature wrapping.
import { quoted } from "../protocol/message-error.js";
import { ParsedElement, type Scope } from "../protocol/xml/element.js";
import { escapeAttribute } from "../protocol/xml/escape.js";
import { SOAP_ENVELOPE } from "../protocol/xml/namespaces.js";
import { parseXml, type XmlLimits } from "../protocol/xml/parse.js";
import { atMostOne, idsOf, isNamed, optionalChild, requiredChild, walk } from "./elements.js";
import { SecurityFault } from "./fault.js";
import { WSSE, XENC } from "./names.js";
import { isAssertion } from "./tokens/read-assertion.js";
import type { FindById } from "./xml-security/key-names.js";

const NEXT_ACTOR = "http://schemas.xmlsoap.org/soap/actor/next";

/** A signature may cover parts of the header that lie within each other, so a large header would cost many times over. */
const MOST_HEADER_NODES = 10_000;

export const isForUs = (entry: ParsedElement): boolean =>
  (entry.attribute("actor", SOAP_ENVELOPE) || NEXT_ACTOR) === NEXT_ACTOR;

const securityHeadersIn = (header: ParsedElement | undefined): ParsedElement[] =>
  header?.children.filter((entry) => isNamed(entry, "Security", WSSE) && isForUs(entry)) ?? [];

export const isEncryptedData = (element: ParsedElement): boolean => isNamed(element, "EncryptedData", XENC);

function declarationsOf(scope: Scope | undefined): Map<string, string> {
  return scope?.parent ? new Map([...declarationsOf(scope.parent), ...scope.own]) : new Map<string, string>();
}

/** A copy of `parent` that holds this XML, read with the prefixes that are in force there. */
function withContent(parent: ParsedElement, xml: string, limits: XmlLimits): ParsedElement {
  const declarations = [...declarationsOf(parent.scope)].map(
    ([prefix, namespace]) => ` xmlns${prefix && ":"}${prefix}="${escapeAttribute(namespace)}"`,
  );
  const { content, scope } = parseXml(
    `<content${declarations.join("")}>${xml.replace(/^\ufeff?<\?xml .*?\?>/, "")}</content>`,
    limits,
  );
  const copy = new ParsedElement(parent.namespace, parent.name, parent.attributes, scope, parent.line, parent.prefix);
  copy.content = content;
  return copy;
}

function onlyElementIn(parent: ParsedElement): ParsedElement {
  const [first, second] = parent.children;
  if (!first || second) throw new SecurityFault("InvalidSecurity", `expected exactly one element in ${parent.name}`);
  return first;
}

export class MessageParts {
  /** The children of the security header. */
  entries: ParsedElement[];
  body: ParsedElement;
  /** What each encrypted entry, and an encrypted Body, became. */
  readonly decrypted = new Map<ParsedElement, ParsedElement>();
  readonly #security: ParsedElement | undefined;
  readonly #byId = new Map<string, ParsedElement>();
  readonly #assertions: ParsedElement[] = [];
  #headerNodes = 0;

  constructor(envelope: ParsedElement) {
    const header = optionalChild(envelope, "Header", SOAP_ENVELOPE);
    this.body = requiredChild(envelope, "Body", SOAP_ENVELOPE);
    if (envelope.children.length > (header ? 2 : 1)) {
      throw new SecurityFault("InvalidSecurity", "the envelope holds more than a Header and a Body");
    }
    this.#security = atMostOne(securityHeadersIn(header));
    this.entries = this.#security?.children ?? [];
    this.#addIds(this.body);
    if (header) this.#indexHeader(header);
    this.#checkPayload();
  }

  /** Only the Body as a whole, and what is in the header, can be named. */
  readonly find: FindById = (id) => this.#byId.get(id);

  get payload(): ParsedElement {
    return onlyElementIn(this.body);
  }

  get encryptedData(): ParsedElement[] {
    return [...this.entries, this.payload].filter(isEncryptedData);
  }

  /** The one assertion, which must stand in the security header itself. */
  get assertion(): ParsedElement | undefined {
    const assertion = atMostOne(this.#assertions);
    if (assertion && !this.entries.includes(assertion))
      throw new SecurityFault("InvalidSecurity", "the assertion is out of place");
    return assertion;
  }

  entriesNamed(name: string, namespace: string): ParsedElement[] {
    return this.entries.filter((entry) => isNamed(entry, name, namespace));
  }

  decrypt(plainTextOf: (encryptedData: ParsedElement) => string, limits: XmlLimits): void {
    this.entries = this.entries.map((entry) => {
      if (!isEncryptedData(entry)) return entry;
      const plain = onlyElementIn(withContent(this.#security!, plainTextOf(entry), limits));
      this.decrypted.set(entry, plain);
      this.#indexHeader(plain);
      return plain;
    });
    if (isEncryptedData(this.payload)) {
      const plain = withContent(this.body, plainTextOf(this.payload), limits);
      // White space around the EncryptedData was there when the Body was signed.
      plain.content = this.body.content.flatMap((part) => (typeof part === "string" ? part : plain.content));
      this.decrypted.set(this.body, plain);
      this.body = plain;
    }
    this.#checkPayload();
  }

  #addIds(element: ParsedElement): void {
    for (const id of idsOf(element)) {
      if ((this.#byId.get(id) ?? element) !== element) throw duplicate(id);
      this.#byId.set(id, element);
    }
  }

  #indexHeader(top: ParsedElement): void {
    const advice = new Set<ParsedElement>();
    walk(top, (element) => {
      this.#headerNodes += 1 + element.attributes.length;
      if (this.#headerNodes > MOST_HEADER_NODES) {
        throw new SecurityFault(
          "InvalidSecurity",
          `the header has more than ${MOST_HEADER_NODES} elements and attributes`,
        );
      }
      if (isNamed(element, "Body", SOAP_ENVELOPE))
        throw new SecurityFault("InvalidSecurity", "the message has a second Body");
      this.#addIds(element);
      if (!isAssertion(element)) return;
      if (!advice.has(element)) this.#assertions.push(element);
      // An assertion may quote others as its advice. They are never read.
      for (const quotation of element.child("Advice", element.namespace)?.children ?? []) advice.add(quotation);
    });
  }

  /** A portlet's own XML may use one id twice, but none that the header uses. */
  #checkPayload(): void {
    walk(this.payload, (element) => {
      if (element.attributes.length === 0) return;
      for (const id of idsOf(element)) if (this.#byId.has(id)) throw duplicate(id);
    });
  }
}

function duplicate(id: string): SecurityFault {
  return new SecurityFault("InvalidSecurity", `two elements have the id ${quoted(id)}`);
}

// Exclusive canonicalisation, by xml-crypto. It is shown the very tree that the codec reads, dressed as a DOM. With a
// second parser there would be two opinions of what a message says, and a signature would vouch for only one.
import { createRequire } from "node:module";
import type * as XmlCrypto from "xml-crypto";
import type { Scope } from "../../protocol/xml/element.js";
import type { ParsedElement } from "../../protocol/xml/parse.js";
import { SecurityFault } from "../fault.js";

const require = createRequire(import.meta.url);

/** xml-crypto searches the prefixes in force for every name, so their number is bounded. */
export const MOST_PREFIXES = 200;
const DEFAULT_PREFIX = "#default";

interface DomAttribute {
  name: string;
  prefix: string;
  localName: string;
  namespaceURI: string;
  value: string;
}

/** As much of a DOM element as canonicalisation reads. */
class DomElement {
  readonly nodeType = 1;
  readonly nodeName: string;
  readonly tagName: string;
  readonly prefix: string;
  readonly namespaceURI: string;
  readonly attributes: DomAttribute[];
  readonly childNodes: (DomElement | { data: string })[] = [];

  constructor({ prefix, name, namespace, attributes }: ParsedElement) {
    this.nodeName = this.tagName = prefix ? `${prefix}:${name}` : name;
    this.prefix = prefix;
    this.namespaceURI = namespace;
    this.attributes = attributes.map((one) => attribute(one.prefix, one.name, one.namespace, one.value));
  }

  getAttributeNode(name: string): DomAttribute | undefined {
    return this.attributes.find((one) => one.name === name);
  }

  // xml-crypto knows a node by its having these two.
  appendChild(): void {}
  removeChild(): void {}
}

function attribute(prefix: string, localName: string, namespaceURI: string, value: string): DomAttribute {
  return { name: prefix ? `${prefix}:${localName}` : localName, prefix, localName, namespaceURI, value };
}

function declaration(element: ParsedElement, prefix: string): DomAttribute[] {
  if (prefix === DEFAULT_PREFIX) return [attribute("", "xmlns", "", element.namespaceOf("") ?? "")];
  const namespace = prefix === "xml" ? undefined : element.namespaceOf(prefix);
  return namespace === undefined ? [] : [attribute("xmlns", prefix, "", namespace)];
}

function countPrefixes(scope: Scope | undefined): number {
  return scope ? scope.own.size + countPrefixes(scope.parent) : 0;
}

export interface CanonicalOptions {
  /** The prefixes to declare even where no name uses them. */
  prefixes?: string[];
  /** An enveloped signature, which cannot cover itself. */
  without?: ParsedElement;
  /** The STR transform's rule: the outermost element always declares the default namespace, if only as empty. */
  asToken?: boolean;
}

function toDom(
  element: ParsedElement,
  parent: ParsedElement | undefined,
  prefixes: string[],
  without?: ParsedElement,
): DomElement {
  const node = new DomElement(element);
  if (element.scope !== parent?.scope) {
    if (countPrefixes(element.scope) > MOST_PREFIXES || prefixes.length > MOST_PREFIXES) {
      throw new SecurityFault("InvalidSecurity", `a signed part has more than ${MOST_PREFIXES} namespace prefixes`);
    }
    for (const prefix of prefixes) node.attributes.push(...declaration(element, prefix));
  }
  for (const part of element.content) {
    if (part === "" || part === without) continue;
    node.childNodes.push(typeof part === "string" ? { data: part } : toDom(part, element, prefixes, without));
  }
  return node;
}

const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

function loadCanonicalizer(): XmlCrypto.ExclusiveCanonicalization {
  const { ExclusiveCanonicalization } = require("xml-crypto") as typeof XmlCrypto;
  // The standard sorts by code point. xml-crypto sorts by locale, which puts `ns1` before `SOAP-ENV`.
  return Object.assign(new ExclusiveCanonicalization(), {
    nsCompare: (a: DomAttribute, b: DomAttribute) => compare(a.prefix, b.prefix),
    attrCompare: (a: DomAttribute, b: DomAttribute) =>
      compare(a.namespaceURI, b.namespaceURI) || compare(a.localName, b.localName),
  });
}

let canonicalizer: XmlCrypto.ExclusiveCanonicalization | undefined;

export function canonicalize(element: ParsedElement, options: CanonicalOptions = {}): string {
  const prefixes = [...new Set([...(options.prefixes ?? []), ...(options.asToken ? [DEFAULT_PREFIX] : [])])];
  const node = toDom(element, undefined, prefixes, options.without);
  // No document has this default namespace, so whichever the token has is written out.
  const defaultNs = options.asToken ? "\0" : "";
  return (canonicalizer ??= loadCanonicalizer()).process(node, {
    inclusiveNamespacesPrefixList: prefixes,
    defaultNs,
  });
}

// Builds a document's elements from its tags and text, within limits. Namespaces are resolved here, because saxes' own
// namespace mode makes several objects for every tag.
import { MessageError, quoted } from "../message-error.js";
import { lookUp, NO_ATTRIBUTES, ParsedElement, ROOT_SCOPE, type Scope } from "./element.js";

export interface XmlLimits {
  maxDepth: number;
  /** Elements and attributes together. */
  maxNodes: number;
}

/** A name as it is written, and its two halves. */
export interface Name {
  readonly written: string;
  readonly prefix: string;
  readonly local: string;
}

export function splitName(written: string): Name {
  const colon = written.indexOf(":");
  return { written, prefix: colon < 0 ? "" : written.slice(0, colon), local: written.slice(colon + 1) };
}

function resolve(scope: Scope, prefix: string, line: number): string {
  const namespace = lookUp(scope, prefix);
  if (namespace !== undefined) return namespace;
  throw new MessageError("ill-formed", `ill-formed XML at line ${line}: the prefix ${quoted(prefix)} is not declared`);
}

/** The attributes of a tag are dealt with in one go, so their number bounds how long that takes. */
const MOST_ATTRIBUTES = 10_000;

export class TreeBuilder {
  readonly #limits: XmlLimits;
  readonly #ancestors: ParsedElement[] = [];
  #current = new ParsedElement("", "", NO_ATTRIBUTES, ROOT_SCOPE, 1);
  #nodes = 0;
  /** Of the tag that is about to open. */
  #declared: Map<string, string> | undefined;
  #attributes: [Name, string][] | undefined;

  constructor(limits: XmlLimits) {
    this.#limits = limits;
  }

  /** Once every element has been closed. */
  get root(): ParsedElement | undefined {
    return this.#current.firstChild;
  }

  /** The innermost element that is open. */
  get current(): ParsedElement {
    return this.#current;
  }

  /** Comes before the `open` of its element. */
  attribute(name: Name, value: string): void {
    this.#count();
    if ((this.#declared?.size ?? 0) + (this.#attributes?.length ?? 0) >= MOST_ATTRIBUTES) {
      throw new MessageError("too-large", `an element has more than ${MOST_ATTRIBUTES} attributes`);
    }
    if (name.prefix === "xmlns") (this.#declared ??= new Map()).set(name.local, value);
    else if (name.written === "xmlns") (this.#declared ??= new Map()).set("", value);
    else (this.#attributes ??= []).push([name, value]);
  }

  open(name: Name, line: number): void {
    const parent = this.#current;
    this.#count();
    if (this.#ancestors.push(parent) > this.#limits.maxDepth) {
      throw new MessageError("too-large", `the XML is nested more than ${this.#limits.maxDepth} elements deep`);
    }
    const scope = this.#declared ? { own: this.#declared, parent: parent.scope } : parent.scope;
    const attributes = this.#attributes?.map(([{ prefix, local }, value]) => ({
      namespace: prefix && resolve(scope, prefix, line),
      name: local,
      value,
      prefix,
    }));
    this.#declared = this.#attributes = undefined;
    this.#current = new ParsedElement(
      resolve(scope, name.prefix, line),
      name.local,
      attributes ?? NO_ATTRIBUTES,
      scope,
      line,
      name.prefix,
    );
    parent.append(this.#current);
  }

  text(text: string): void {
    const { content } = this.#current;
    const last = content.length - 1;
    if (last < 0 || typeof content[last] !== "string") return this.#current.append(text);
    this.#count();
    content[last] += text;
  }

  comment(): void {
    this.#current.hasComment = true;
  }

  close(): void {
    this.#current = this.#ancestors.pop()!;
  }

  #count(): void {
    if (++this.#nodes <= this.#limits.maxNodes) return;
    throw new MessageError("too-large", `the XML has more than ${this.#limits.maxNodes} elements and attributes`);
  }
}

import { SaxesParser, type SaxesTagPlain } from "saxes";
import { MessageError, quoted } from "../message-error.js";
import { findPlainCdata } from "./cdata.js";
import { lookUp, NO_ATTRIBUTES, ParsedElement, ROOT_SCOPE, type Scope } from "./element.js";

export { ParsedElement };

export interface XmlLimits {
  maxDepth: number;
  /** Elements and attributes together. */
  maxNodes: number;
}

export const DEFAULT_XML_LIMITS: XmlLimits = { maxDepth: 100, maxNodes: 500_000 };

const newDocument = (): ParsedElement => new ParsedElement("", "", NO_ATTRIBUTES, ROOT_SCOPE, 1);

function resolve(scope: Scope, prefix: string, line: number): string {
  const namespace = lookUp(scope, prefix);
  if (namespace !== undefined) return namespace;
  throw new MessageError("ill-formed", `ill-formed XML at line ${line}: the prefix ${quoted(prefix)} is not declared`);
}

/** Resolves namespaces here, because saxes' own namespace mode builds several objects for every tag. */
function toElement(tag: SaxesTagPlain, hasAttributes: boolean, outer: Scope, line: number): ParsedElement {
  let scope = outer;
  let attributes = NO_ATTRIBUTES;
  if (hasAttributes) {
    const names: string[] = [];
    for (const name of Object.keys(tag.attributes)) {
      if (name === "xmlns" || name.startsWith("xmlns:")) {
        if (scope === outer) scope = { own: new Map(), parent: outer };
        scope.own.set(name.slice(6), tag.attributes[name]!);
      } else names.push(name);
    }
    attributes = names.map((name) => {
      const colon = name.indexOf(":");
      const namespace = colon < 0 ? "" : resolve(scope, name.slice(0, colon), line);
      return { namespace, name: name.slice(colon + 1), value: tag.attributes[name]! };
    });
  }
  const colon = tag.name.indexOf(":");
  const namespace = resolve(scope, colon < 0 ? "" : tag.name.slice(0, colon), line);
  return new ParsedElement(namespace, tag.name.slice(colon + 1), attributes, scope, line);
}

const SLICE_LENGTH = 512 * 1024;

/** Builds the trees of one document after another: making a saxes parser costs a tenth of reading a small message. */
class TreeBuilder {
  readonly #parser = new SaxesParser();
  readonly #ancestors: ParsedElement[] = [];
  #current = newDocument();
  #limits = DEFAULT_XML_LIMITS;
  #nodes = 0;
  #hasAttributes = false;
  /** The content of the CDATA section that saxes is shown empty, and the lines that it has therefore not counted. */
  #withheld = "";
  #withheldLines = 0;
  #hasWithheld = false;

  constructor() {
    this.#parser.on("attribute", () => {
      this.#hasAttributes = true;
      this.#count();
    });
    this.#parser.on("opentag", (tag) => this.#open(tag));
    this.#parser.on("closetag", () => (this.#current = this.#ancestors.pop()!));
    this.#parser.on("text", (text) => this.#addText(text));
    this.#parser.on("cdata", (text) => {
      this.#addText(text + this.#withheld);
      this.#withheld = "";
    });
    this.#parser.on("doctype", () => {
      throw new MessageError("not-soap", "a DOCTYPE is not allowed");
    });
  }

  /** A builder that has thrown cannot be used again. */
  build(xml: string, limits: XmlLimits): ParsedElement {
    const parser = this.#parser;
    const document = this.#current;
    this.#limits = limits;
    this.#nodes = this.#withheldLines = 0;
    try {
      const cdata = findPlainCdata(xml);
      this.#hasWithheld = cdata !== undefined;
      if (cdata) {
        this.#feed(xml.slice(0, cdata.start));
        this.#withheld = xml.slice(cdata.start, cdata.end);
        this.#withheldLines = cdata.lines;
      }
      this.#feed(cdata ? xml.slice(cdata.end) : xml);
      parser.close();
    } catch (error) {
      if (error instanceof MessageError) throw error;
      const cause = (error as Error).message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200);
      throw new MessageError("ill-formed", `ill-formed XML at line ${this.#line}${this.#column}: ${cause}`);
    }
    this.#current = newDocument();
    return document.firstChild!;
  }

  get #line(): number {
    return this.#parser.line + this.#withheldLines;
  }

  /** Left out where saxes has not seen the whole line. */
  get #column(): string {
    return this.#hasWithheld ? "" : `, column ${this.#parser.column}`;
  }

  #feed(xml: string): void {
    for (let start = 0; start < xml.length; start += SLICE_LENGTH) {
      // saxes adds to its pending text at every reference, CR or bracket, and V8 keeps each addition as an object
      // until the string is read. Reading it now and then keeps a body from taking twenty times its size in heap.
      if (start > 0) (this.#parser as unknown as { text: string }).text.charCodeAt(0);
      this.#parser.write(xml.slice(start, start + SLICE_LENGTH));
    }
  }

  #count(): void {
    if (++this.#nodes <= this.#limits.maxNodes) return;
    throw new MessageError("too-large", `the XML has more than ${this.#limits.maxNodes} elements and attributes`);
  }

  #open(tag: SaxesTagPlain): void {
    this.#count();
    if (this.#ancestors.push(this.#current) > this.#limits.maxDepth) {
      throw new MessageError("too-large", `the XML is nested more than ${this.#limits.maxDepth} elements deep`);
    }
    const element = toElement(tag, this.#hasAttributes, this.#current.scope, this.#line);
    this.#current.content.push(element);
    this.#current = element;
    this.#hasAttributes = false;
  }

  #addText(text: string): void {
    const { content } = this.#current;
    const last = content.length - 1;
    if (last < 0 || typeof content[last] !== "string") return void content.push(text);
    this.#count();
    content[last] += text;
  }
}

let idleBuilder: TreeBuilder | undefined;

/** Parses a document within limits. A DOCTYPE is refused, so no entity is ever defined, expanded or fetched. */
export function parseXml(xml: string, limits: XmlLimits = DEFAULT_XML_LIMITS): ParsedElement {
  const builder = idleBuilder ?? new TreeBuilder();
  idleBuilder = undefined;
  // JSPs and PHP scripts often print a blank line before the declaration.
  const root = builder.build(xml.trimStart(), limits);
  idleBuilder = builder;
  return root;
}

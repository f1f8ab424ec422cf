import { SaxesParser, type SaxesTagPlain } from "saxes";
import { MessageError, quoted } from "../message-error.js";
import { XML } from "./namespaces.js";

export interface XmlLimits {
  maxDepth: number;
  /** Elements and attributes together. */
  maxNodes: number;
}

export const DEFAULT_XML_LIMITS: XmlLimits = { maxDepth: 100, maxNodes: 500_000 };

/** The namespace prefixes in force at an element. */
interface Scope {
  readonly own: Map<string, string>;
  readonly parent: Scope | undefined;
}

const ROOT_SCOPE: Scope = { own: new Map([["xml", XML]]), parent: undefined };

function lookUp(scope: Scope | undefined, prefix: string): string | undefined {
  for (; scope; scope = scope.parent) {
    const namespace = scope.own.get(prefix);
    if (namespace !== undefined) return namespace;
  }
  return prefix === "" ? "" : undefined;
}

export interface ParsedAttribute {
  readonly namespace: string;
  readonly name: string;
  readonly value: string;
}

const NO_ATTRIBUTES: readonly ParsedAttribute[] = [];

/** An element as it was read. */
export class ParsedElement {
  readonly namespace: string;
  readonly name: string;
  readonly attributes: readonly ParsedAttribute[];
  readonly line: number;
  readonly scope: Scope;
  readonly content: (ParsedElement | string)[] = [];

  constructor(namespace: string, name: string, attributes: readonly ParsedAttribute[], scope: Scope, line: number) {
    this.namespace = namespace;
    this.name = name;
    this.attributes = attributes;
    this.scope = scope;
    this.line = line;
  }

  get text(): string {
    let text = "";
    for (const part of this.content) if (typeof part === "string") text += part;
    return text;
  }

  get children(): ParsedElement[] {
    return this.content.filter((part) => typeof part !== "string");
  }

  /** The first child of this name; in any namespace, when none is given. */
  child(name: string, namespace?: string): ParsedElement | undefined {
    for (const part of this.content) {
      if (typeof part !== "string" && part.name === name && (namespace ?? part.namespace) === part.namespace)
        return part;
    }
    return undefined;
  }

  attribute(name: string, namespace = ""): string | undefined {
    for (const found of this.attributes) if (found.name === name && found.namespace === namespace) return found.value;
    return undefined;
  }

  /** The namespace that a prefix stands for here. */
  namespaceOf(prefix: string): string | undefined {
    return lookUp(this.scope, prefix);
  }
}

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

/**
 * saxes adds to its pending text at every reference, CR or bracket, and V8 keeps each addition as an object many times
 * its size until the string is read. Reading it between slices keeps a body from taking twenty times its size in heap.
 */
function feed(parser: SaxesParser, xml: string): void {
  for (let start = 0; start < xml.length; start += SLICE_LENGTH) {
    if (start > 0) (parser as unknown as { text: string }).text.charCodeAt(0);
    parser.write(xml.slice(start, start + SLICE_LENGTH));
  }
  parser.close();
}

/** Parses a document within limits. A DOCTYPE is refused, so no entity is ever defined, expanded or fetched. */
export function parseXml(xml: string, limits: XmlLimits = DEFAULT_XML_LIMITS): ParsedElement {
  const parser = new SaxesParser();
  const document = new ParsedElement("", "", NO_ATTRIBUTES, ROOT_SCOPE, 1);
  const ancestors: ParsedElement[] = [];
  let current = document;
  let nodes = 0;
  let hasAttributes = false;

  const count = (): void => {
    if (++nodes <= limits.maxNodes) return;
    throw new MessageError("too-large", `the XML has more than ${limits.maxNodes} elements and attributes`);
  };
  const addText = (text: string): void => {
    const { content } = current;
    const last = content.length - 1;
    if (last < 0 || typeof content[last] !== "string") return void content.push(text);
    count();
    content[last] += text;
  };
  parser.on("attribute", () => {
    hasAttributes = true;
    count();
  });
  parser.on("opentag", (tag) => {
    count();
    if (ancestors.push(current) > limits.maxDepth) {
      throw new MessageError("too-large", `the XML is nested more than ${limits.maxDepth} elements deep`);
    }
    const element = toElement(tag, hasAttributes, current.scope, parser.line);
    current.content.push(element);
    current = element;
    hasAttributes = false;
  });
  parser.on("closetag", () => (current = ancestors.pop()!));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("doctype", () => {
    throw new MessageError("not-soap", "a DOCTYPE is not allowed");
  });

  try {
    // JSPs and PHP scripts often print a blank line before the declaration.
    feed(parser, xml.trimStart());
  } catch (error) {
    if (error instanceof MessageError) throw error;
    const cause = (error as Error).message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 200);
    throw new MessageError("ill-formed", `ill-formed XML at line ${parser.line}, column ${parser.column}: ${cause}`);
  }
  return document.children[0]!;
}

import { XML } from "./namespaces.js";

/** The namespace prefixes in force at an element. */
export interface Scope {
  readonly own: Map<string, string>;
  readonly parent: Scope | undefined;
}

export const ROOT_SCOPE: Scope = { own: new Map([["xml", XML]]), parent: undefined };

export function lookUp(scope: Scope | undefined, prefix: string): string | undefined {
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
  readonly prefix: string;
}

export const NO_ATTRIBUTES: readonly ParsedAttribute[] = [];

const NO_CONTENT: (ParsedElement | string)[] = [];

/** An element as it was read. */
export class ParsedElement {
  readonly namespace: string;
  readonly name: string;
  readonly attributes: readonly ParsedAttribute[];
  readonly line: number;
  readonly scope: Scope;
  /** As it was written, which only a signature cares about. */
  readonly prefix: string;
  content = NO_CONTENT;
  /** Whether a comment stood in its content. Comments are not kept. */
  hasComment = false;

  constructor(
    namespace: string,
    name: string,
    attributes: readonly ParsedAttribute[],
    scope: Scope,
    line: number,
    prefix = "",
  ) {
    this.namespace = namespace;
    this.name = name;
    this.attributes = attributes;
    this.scope = scope;
    this.line = line;
    this.prefix = prefix;
  }

  /** Most elements hold one text, and pushing to an empty array would make room for seventeen. */
  append(part: ParsedElement | string): void {
    if (this.content === NO_CONTENT) this.content = [part];
    else this.content.push(part);
  }

  get text(): string {
    let text = "";
    for (const part of this.content) if (typeof part === "string") text += part;
    return text;
  }

  get children(): ParsedElement[] {
    return this.content.filter((part) => typeof part !== "string");
  }

  get firstChild(): ParsedElement | undefined {
    return this.content.find((part) => typeof part !== "string");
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

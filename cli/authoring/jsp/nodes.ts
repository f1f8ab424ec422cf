// A page as a tree, whichever of JSP's two syntaxes it was written in.

interface Placed {
  line: number;
  /** As it was written. Of a tag, only the start tag. */
  source: string;
}

export interface Tag extends Placed {
  kind: "tag";
  prefix: string;
  name: string;
  /** Without their quoting, but with their expressions still in them. */
  attributes: Map<string, string>;
  children: JspNode[];
  endLine: number;
}

export interface Directive extends Placed {
  kind: "directive";
  name: string;
  attributes: Map<string, string>;
}

export interface Leaf extends Placed {
  kind: "text" | "el" | "comment" | "scriptlet" | "declaration" | "expression";
  text: string;
}

export type JspNode = Tag | Directive | Leaf;

/** Something that has no faithful translation. The message names it, and the converter leaves it to the author. */
export class Unconvertible extends Error {}

export class JspSyntaxError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

export const countLines = (text: string): number => text.split("\n").length - 1;
export const isBlank = (node: JspNode): boolean =>
  node.kind === "comment" || (node.kind === "text" && /^[ \t\n]*$/.test(node.text));

export function descendants(nodes: JspNode[]): JspNode[] {
  return nodes.flatMap((node) => (node.kind === "tag" ? [node, ...descendants(node.children)] : [node]));
}

/** The place after the `}` of the expression whose `${` is at `start`, or -1. */
export function endOfExpression(text: string, start: number): number {
  const token = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{}]/gs;
  token.lastIndex = start;
  for (let depth = 0, match; (match = token.exec(text));) {
    if (match[0] === "{") depth++;
    if (match[0] === "}" && --depth === 0) return token.lastIndex;
  }
  return -1;
}

/** Splits text into its literal parts and its expressions. */
export function splitExpressions(text: string, line: number): Leaf[] {
  const leaves: Leaf[] = [];
  const add = (kind: Leaf["kind"], source: string, content: string): void => {
    if (source) leaves.push({ kind, line, source, text: content });
    line += countLines(source);
  };
  const addText = (source: string): void => add("text", source, source.replace(/\\(?=[$#]\{)/g, ""));
  const opening = /(?<!\\)\$\{/g;
  let from = 0;
  for (let match; (match = opening.exec(text)); opening.lastIndex = from) {
    addText(text.slice(from, match.index));
    from = endOfExpression(text, match.index);
    if (from < 0) throw new JspSyntaxError("an expression has no closing }", line);
    add("el", text.slice(match.index, from), text.slice(match.index + 2, from - 1));
  }
  addText(text.slice(from));
  return leaves;
}

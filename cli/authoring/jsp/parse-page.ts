// Reads JSP's standard syntax.
import { countLines, endOfExpression, JspSyntaxError, type JspNode, type Leaf, type Tag } from "./nodes.js";

export interface Syntax {
  /** Whether a prefix is a tag library's. Any other, such as Word's `<o:p>`, is plain text. */
  isLibrary(prefix: string): boolean;
  elIgnored: boolean;
}

const SCRIPTS: Record<string, Leaf["kind"]> = { "": "scriptlet", "!": "declaration", "=": "expression" };
const ATTRIBUTE = /\s*([\w:.-]+)\s*=\s*(?:"(<%=.*?%>)"|'(<%=.*?%>)'|"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)')/sy;
/** Old containers let an expression hold the quote that its attribute is in. */
const LOOSE_ATTRIBUTE = /\s*([\w:.-]+)\s*=\s*(["'])((?:\$\{[^}]*\}|(?!\2|\$\{).)*)\2/sy;

function unquote(value: string): string {
  return value
    .replace(
      /\\([\\"'])|&(apos|quot);/g,
      (_, escaped?: string, name?: string) => escaped ?? (name === "apos" ? "'" : '"'),
    )
    .replaceAll("%\\>", "%>")
    .replaceAll("<\\%", "<%");
}

class PageParser {
  #at = 0;
  #line = 1;

  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
  ) {}

  #take(end: number): { line: number; source: string } {
    const taken = { line: this.#line, source: this.text.slice(this.#at, end) };
    this.#line += countLines(taken.source);
    this.#at = end;
    return taken;
  }

  #match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  #fail(message: string, line = this.#line): never {
    throw new JspSyntaxError(message, line);
  }

  #until(kind: Leaf["kind"], opening: string, closing: string): Leaf {
    const end = this.text.indexOf(closing, this.#at + opening.length);
    if (end < 0) this.#fail(`${opening} has no closing ${closing}`);
    const placed = this.#take(end + closing.length);
    return { kind, ...placed, text: placed.source.slice(opening.length, -closing.length) };
  }

  #attributes(at: number, closing: RegExp): { attributes: Map<string, string>; line: number; source: string } {
    const attributes = new Map<string, string>();
    for (let end; ;) {
      if ((end = this.#match(closing, at))) return { attributes, ...this.#take(at + end[0].length) };
      let match = this.#match(ATTRIBUTE, at);
      let value = match && (match[2] ?? match[3] ?? unquote(match[4] ?? match[5]!));
      const loose = value && !this.syntax.elIgnored && /\$\{[^}]*$/.test(value) && this.#match(LOOSE_ATTRIBUTE, at);
      if (loose) [match, value] = [loose, loose[3]!];
      if (!match) this.#fail("a tag or directive is not well formed");
      attributes.set(match[1]!, value!);
      at += match[0].length;
    }
  }

  #tag(opening: string, prefix: string, name: string): JspNode {
    const start = this.#attributes(this.#at + opening.length, /\s*\/?>/y);
    const isEmpty = start.source.endsWith("/>");
    if (prefix === "jsp" && Object.values(SCRIPTS).includes(name as Leaf["kind"]) && !isEmpty) {
      const script = this.#until(name as Leaf["kind"], "", `</jsp:${name}>`);
      return { ...script, line: start.line, source: start.source + script.source };
    }
    const tag: Tag = { kind: "tag", prefix, name, ...start, children: [], endLine: 0 };
    if (!isEmpty) tag.children = this.nodes(tag);
    if (prefix === "jsp" && name.startsWith("directive.")) return { kind: "directive", name: name.slice(10), ...start };
    return { ...tag, endLine: this.#line };
  }

  #script(): JspNode {
    if (this.text.startsWith("<%--", this.#at)) return this.#until("comment", "<%--", "--%>");
    const directive = this.#match(/<%@\s*(\w+)/y, this.#at);
    if (directive) {
      return { kind: "directive", name: directive[1]!, ...this.#attributes(this.#at + directive[0].length, /\s*%>/y) };
    }
    const mark = this.#match(/<%([!=]?)/y, this.#at)![1]!;
    return this.#until(SCRIPTS[mark]!, `<%${mark}`, "%>");
  }

  #next(): RegExpExecArray | null {
    const pattern = /<%|(?<!\\)\$\{|<(\/?)([\w.-]+):([\w.-]+)/g;
    for (let match = this.#match(pattern, this.#at); match; match = pattern.exec(this.text)) {
      if (match[2] ? this.syntax.isLibrary(match[2]) : match[0] === "<%" || !this.syntax.elIgnored) return match;
    }
    return null;
  }

  nodes(parent?: Tag): JspNode[] {
    const nodes: JspNode[] = [];
    for (;;) {
      const match = this.#next();
      const before = this.#take(match?.index ?? this.text.length);
      const text = this.syntax.elIgnored ? before.source : before.source.replace(/\\(?=[$#]\{)/g, "");
      if (text) nodes.push({ kind: "text", ...before, text: text.replaceAll("<\\%", "<%") });
      if (!match) return parent ? this.#fail(`<${parent.prefix}:${parent.name}> is not closed`, parent.line) : nodes;
      const [opening, slash, prefix, name] = match;
      if (slash) {
        const end = this.#match(/\s*>/y, this.#at + opening.length);
        if (!end || prefix !== parent?.prefix || name !== parent?.name) this.#fail(`${opening}> closes no open tag`);
        this.#take(end.index + end[0].length);
        return nodes;
      }
      if (prefix) nodes.push(this.#tag(opening, prefix, name!));
      else if (opening === "<%") nodes.push(this.#script());
      else {
        const end = endOfExpression(this.text, this.#at);
        const placed = end < 0 ? this.#fail("an expression has no closing }") : this.#take(end);
        nodes.push({ kind: "el", ...placed, text: placed.source.slice(2, -1) });
      }
    }
  }
}

export const parsePage = (text: string, syntax: Syntax): JspNode[] => new PageParser(text, syntax).nodes();

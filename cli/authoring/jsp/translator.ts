// Writes the template for one page's tree. Each line stays the line that it was.
import { fn } from "../../../src/container/jsp/fn.js";
import { commentCode, quote, textCode, trusted, type Code } from "./code.js";
import { translateExpression } from "./expression.js";
import { orNull, translateJava } from "./java-expression.js";
import {
  countLines,
  splitExpressions,
  Unconvertible,
  type Directive,
  type JspNode,
  type Leaf,
  type Tag,
} from "./nodes.js";
import type { Library } from "./web-application.js";

export interface Finding {
  line: number;
  /** `java` and `vendor` are left to do because of what the page uses, and `other` for any other reason. */
  kind: "java" | "vendor" | "other" | "differs";
  text: string;
}

/** What a page's surroundings decide about it. */
export interface Setting {
  libraries: ReadonlyMap<string, Library>;
  elIgnored: boolean;
  trimsWhiteSpace: boolean;
  /** The variables that tags declare, and those of them that only ever hold a URL, a message or the namespace. */
  variables: ReadonlySet<string>;
  markupVariables: ReadonlySet<string>;
  tag(translator: Translator, tag: Tag): string;
  directive(translator: Translator, directive: Directive): string;
}

/** A tag or function of a library that is not converted. */
export class VendorFeature extends Unconvertible {}

const CONTEXT_PATH = /^(pageContext\.request|renderRequest|resourceRequest|pageContext\.servletContext)\.contextPath$/;
/** The servlet API's properties that a portlet's request and context have too. */
const PAGE_CONTEXT =
  /^pageContext\.(request\.(contextPath|locale|remoteUser|userPrincipal|scheme|secure|serverName|serverPort|authType|parameterMap)|session\.id)\b/;

export const statement = (js: string): string => `<% ${js} %>`;

/** Adds the lines that a tag took up to the template's last piece of code, where they write nothing. */
export function padded(template: string, lines: number): string {
  const missing = "\n".repeat(Math.max(0, lines - countLines(template)));
  if (!missing) return template;
  return template.endsWith(" %>") ? `${template.slice(0, -3)}${missing}%>` : `${template}<%${missing}%>`;
}

export class Translator {
  readonly findings: Finding[] = [];
  /** How many tags, expressions and scriptlets it has met. */
  constructs = 0;
  /** The tags around the node at hand, the innermost last. */
  readonly ancestors: Tag[] = [];
  /** How many functions deep the node at hand is, where `return` would not end the page. */
  depth = 0;
  #line = 1;
  /** In a body that is used as plain text, which is escaped where it is shown and not before. */
  #isText = false;

  constructor(readonly setting: Setting) {}

  differs(text: string, line = this.#line): void {
    this.findings.push({ line, kind: "differs", text });
  }

  libraryOf(tag: Tag): string | undefined {
    return tag.prefix === "jsp" ? "jsp" : this.setting.libraries.get(tag.prefix)?.standard;
  }

  nodes(nodes: JspNode[]): string {
    const rest = [...nodes];
    let template = "";
    for (let node; (node = rest.shift());) {
      const lines = node.kind === "tag" ? node.endLine - node.line : countLines(node.source);
      template += padded(this.#attempt(node, rest), lines);
    }
    return template;
  }

  #attempt(node: JspNode, rest: JspNode[]): string {
    if (node.kind === "comment") return statement(commentCode(node.text.replace(/^ | $/g, "")));
    if (node.kind === "text") {
      if (this.setting.trimsWhiteSpace && !node.text.trim()) return "";
      return node.text.replaceAll("<%", '<%~ "<%" %>');
    }
    this.#line = node.line;
    const [constructs, findings] = [++this.constructs, this.findings.length];
    try {
      if (node.kind === "directive") return this.setting.directive(this, node);
      if (node.kind !== "tag") return this.#leaf(node, rest);
      this.ancestors.push(node);
      try {
        return this.setting.tag(this, node);
      } finally {
        this.ancestors.pop();
      }
    } catch (error) {
      if (!(error instanceof Unconvertible)) throw error;
      [this.constructs, this.findings.length] = [constructs, findings];
      return this.#leave(node, error);
    }
  }

  /** Keeps what cannot be converted in a comment, behind a call that stops the page. */
  #leave(node: JspNode, reason: Unconvertible): string {
    const kind =
      reason instanceof VendorFeature
        ? "vendor"
        : /^(Java |scriptlet|declaration)/.test(reason.message)
          ? "java"
          : "other";
    this.findings.push({ line: node.line, kind, text: reason.message.replace(/\s+/g, " ") });
    const mark = statement(`page.todo(${quote(reason.message.replace(/\s+/g, " "))}) ${commentCode(node.source)}`);
    if (node.kind !== "tag" || node.source.endsWith("/>")) return mark;
    // What is inside may be a part of the tag, such as a parameter, and then it is left with it.
    return mark + this.nodes(node.children) + statement(commentCode(`</${node.prefix}:${node.name}>`));
  }

  #leaf(node: Leaf, rest: JspNode[]): string {
    if (node.kind !== "el" && node.kind !== "expression") throw new Unconvertible(node.kind);
    const code = node.kind === "el" ? this.expression(node.text) : translateJava(node.text, this.setting.variables);
    const [next] = rest;
    const path = next?.kind === "text" && /^\/[^\s"'<>()]*\.\w+(\?[^\s"'<>()]*)?(?=[\s"')])/.exec(next.text)?.[0];
    if (CONTEXT_PATH.test(code.path ?? "")) {
      if (!path) this.differs("the context path does not lead to the application's files; use page.url(path)");
      else {
        rest[0] = { ...next, text: next.text.slice(path.length) };
        return this.write({ js: `page.url(${quote(path)})`, type: "markup" });
      }
    }
    return this.show(node.kind === "el" ? code : orNull(code), node.source);
  }

  /** Writes a value that the JSP wrote unescaped. */
  show(value: Code, source: string): string {
    if (value.literal !== undefined && typeof value.literal !== "number") {
      return `<%~ ${quote(String(value.literal ?? ""))} %>`;
    }
    if (this.#isText) return `<%~ el.text(${value.js}) %>`;
    const isKnown = (value.type && value.type !== "text") || this.setting.markupVariables.has(value.path ?? "");
    if (!isKnown) this.differs(`${source.replace(/\s+/g, " ")} is now escaped`);
    if (value.path && value.js === `$(${quote(value.path)})`) return `<%= show(${quote(value.path)}) %>`;
    return `<%= ${value.type === "text" || value.js === "page.namespace" ? value.js : `el.show(${value.js})`} %>`;
  }

  /** Writes what a tag gives: text is escaped, and markup is not. */
  write({ js }: Code): string {
    // Eta ends an output tag's statement, so a value with a body in it needs a statement of its own.
    return js.includes("capture(() => { %>") ? `<% { const value = ${js} %><%= value %><% } %>` : `<%= ${js} %>`;
  }

  expression(source: string): Code {
    return translateExpression(source, {
      callFunction: (prefix, name, values) => {
        if (this.setting.libraries.get(prefix)?.standard !== "fn" || !Object.hasOwn(fn, name)) {
          throw new VendorFeature(`function ${prefix}:${name}`);
        }
        const isTest = /^contains|With$/.test(name);
        const type = isTest
          ? "boolean"
          : /^(length|indexOf)$/.test(name)
            ? "number"
            : name === "escapeXml"
              ? "markup"
              : "text";
        return {
          js: `fn.${name}(${values.map(({ js }) => js).join(", ")})`,
          type: name === "split" ? undefined : type,
        };
      },
      sawPath: (path) => {
        if (/^pageContext\.\w+\./.test(path) && !PAGE_CONTEXT.test(path) && !CONTEXT_PATH.test(path)) {
          this.differs(`${path} is looked up on the portlet's request or context, which may lack it`);
        }
      },
    });
  }

  /** The value of an attribute, which may be given as a `jsp:attribute` tag. */
  attribute(tag: Tag, name: string): Code | undefined {
    const text = tag.attributes.get(name);
    if (text === undefined) {
      const child = namedAttributes(tag).get(name);
      return child && this.body(child, child.attributes.get("trim") !== "false");
    }
    this.#line = tag.line;
    if (/^<%=.*%>$/s.test(text)) return translateJava(text.slice(3, -2), this.setting.variables);
    // The tags of JSTL 1.0 evaluate expressions themselves.
    const evaluates = /sun\.com\/jstl\/[a-z]+$/.test(this.setting.libraries.get(tag.prefix)?.uri ?? "");
    if (this.setting.elIgnored && !evaluates) return textCode(text);
    const code = this.#joined(splitExpressions(text, tag.line));
    if (/\.contextPath"/.test(code.js))
      this.differs("the context path does not lead to the application's files; use page.url(path)");
    return code;
  }

  required(tag: Tag, name: string): Code {
    const code = this.attribute(tag, name);
    if (!code) throw new Unconvertible(`<${tag.prefix}:${tag.name}> without ${name}`);
    return code;
  }

  #joined(leaves: Leaf[]): Code {
    const parts = leaves.map((leaf) => (leaf.kind === "el" ? this.expression(leaf.text) : textCode(leaf.text)));
    this.constructs += leaves.filter(({ kind }) => kind === "el").length;
    if (parts.length < 2) return parts[0] ?? textCode("");
    return { js: `el.text(${parts.map(({ js }) => js).join(", ")})`, type: "text" };
  }

  /** A function's body that runs the nodes. */
  block(nodes: JspNode[], isText = this.#isText): string {
    const outer = this.#isText;
    this.#isText = isText;
    this.depth++;
    try {
      return `{ %>${this.nodes(nodes)}<% }`;
    } finally {
      this.#isText = outer;
      this.depth--;
    }
  }

  /** What the nodes write, with nothing in it escaped that the JSP did not escape. */
  textOf(nodes: JspNode[]): string {
    return `capture(() => ${this.block(nodes, true)})`;
  }

  /** A tag's body as a value. It is markup if it has any, and otherwise text. */
  body(tag: Tag, trims = true, asText = false): Code {
    const nodes = contentOf(tag);
    const trim = (js: string): string => (trims ? `page.trim(${js})` : js);
    if (nodes.every((node) => node.kind === "text")) {
      const text = nodes.map((node) => (node as Leaf).text).join("");
      const code = textCode(trims ? text.replace(/^[ \t\n]+|[ \t\n]+$/g, "") : text);
      return asText ? code : trusted(code);
    }
    const [only, ...others] = nodes;
    if (only?.kind === "tag" && !others.length && only.name === "namespace" && this.libraryOf(only) === "portlet") {
      this.constructs++;
      return { js: "page.namespace", type: "markup" };
    }
    if (asText || !this.#hasMarkup(nodes)) return { js: trim(this.textOf(nodes)), type: "text" };
    return { js: `raw(${trim(`capture(() => ${this.block(nodes, false)})`)})`, type: "markup" };
  }

  #hasMarkup(nodes: JspNode[]): boolean {
    return nodes.some((node) => {
      if (node.kind === "text") return /[&<>"']/.test(node.text);
      if (node.kind === "el") return /escapeXml/.test(node.text) || this.setting.markupVariables.has(node.text.trim());
      if (node.kind !== "tag") return false;
      return (
        !/^(if|choose|when|otherwise|forEach|forTokens|set|namespace|text)$/.test(node.name) ||
        this.#hasMarkup(node.children)
      );
    });
  }
}

const isJsp = (node: JspNode, name: string): node is Tag =>
  node.kind === "tag" && node.prefix === "jsp" && node.name === name;

export function namedAttributes(tag: Tag): Map<string, Tag> {
  const children = tag.children.filter((child) => isJsp(child, "attribute"));
  return new Map(children.map((child) => [child.attributes.get("name") ?? "", child]));
}

/** A tag's children, or those of its `jsp:body`. */
export function contentOf(tag: Tag): JspNode[] {
  const body = tag.children.find((child) => isJsp(child, "body"));
  return body?.children ?? (namedAttributes(tag).size ? [] : tag.children);
}

// One JSP, fragment or tag file, from its text to its template.
import { callCode, commentCode, quote } from "./code.js";
import { countLines, descendants, JspSyntaxError, Unconvertible, type Directive, type JspNode } from "./nodes.js";
import { parseDocument } from "./parse-document.js";
import { parsePage, type Syntax } from "./parse-page.js";
import { resolvePath, type Source, type Sources } from "./sources.js";
import { convertTag } from "./tags/index.js";
import { statement, Translator, type Finding, type Setting } from "./translator.js";
import type { Library, WebApplication } from "./web-application.js";

export interface MessageSource {
  basenames: string[];
  useCodeAsDefaultMessage: boolean;
}

export interface ConvertedPage {
  source: string;
  target: string;
  template: string;
  /** Its tags, directives, expressions and scriptlets. */
  constructs: number;
  findings: Finding[];
}

/** For a file whose declarations are somewhere that we cannot see. */
const USUAL_PREFIXES = { c: "core", fmt: "fmt", fn: "fn", portlet: "portlet", spring: "spring" };
const ATTRIBUTE_TYPES: [RegExp, string][] = [
  [/\bBoolean$/, "boolean"],
  [/\b(Integer|Long|Short|Byte)$/, "long"],
  [/\b(Double|Float)$/, "double"],
  [/\bString$/, "text"],
];
const GIVES_MARKUP = /^(\w+URL|url|message|doBody|invoke|import)$/;

function declaredVariables(nodes: JspNode[]): { variables: Set<string>; markupVariables: Set<string> } {
  const tags = descendants(nodes).filter((node) => node.kind === "tag");
  const namesOf = (some: typeof tags): string[] => some.flatMap(({ attributes }) => attributes.get("var") ?? []);
  const isMarkup = ({ name, children }: (typeof tags)[number]): boolean =>
    GIVES_MARKUP.test(name) ||
    (name === "set" && children.length === 1 && /^<[\w-]+:namespace\b/.test(children[0]!.source));
  const others = new Set(namesOf(tags.filter((tag) => !isMarkup(tag))));
  const beans = tags.flatMap(({ name, attributes }) => (name === "useBean" && attributes.get("id")) || []);
  return {
    variables: new Set([...namesOf(tags.filter(({ name }) => name.endsWith("URL"))), ...beans]),
    markupVariables: new Set(namesOf(tags).filter((name) => !others.has(name))),
  };
}

export class PageConverter {
  constructor(
    private readonly application: WebApplication,
    private readonly sources: Sources,
    private readonly messageSource?: MessageSource,
  ) {}

  #fragment(path: string): string {
    if (!this.sources.all.has(path)) throw new Unconvertible(`include of the missing file /${path}`);
    return `<%= page.fragment(${quote(`/${this.sources.templatePath(path)}`)}) %>`;
  }

  #directive(translator: Translator, { name, attributes }: Directive, source: Source, nodes: JspNode[]): string {
    const value = (key: string): string | undefined => (attributes.has(key) ? quote(attributes.get(key)!) : undefined);
    if (name === "include") return this.#fragment(resolvePath(source.path, attributes.get("file") ?? ""));
    if (name === "attribute") {
      const declared = attributes.get("fragment") === "true" ? "fragment" : (attributes.get("type") ?? "String");
      const type = ATTRIBUTE_TYPES.find(([pattern]) => pattern.test(declared))?.[1] ?? "any";
      return statement(callCode("tag.attribute", value("name"), type === "text" ? undefined : quote(type)));
    }
    if (name === "variable") {
      return statement(
        callCode("tag.variable", value("name-given") ?? value("alias"), value("scope"), value("name-from-attribute")),
      );
    }
    if (!["page", "tag", "taglib"].includes(name)) throw new Unconvertible(`directive ${name}`);
    if (attributes.has("errorPage")) translator.differs("a failure shows the portal's message, and not the errorPage");
    if (!/^text\/html\b/.test(attributes.get("contentType") ?? "text/html")) {
      translator.differs("the portlet must set the content type, and values are escaped as for HTML");
    }
    if (!attributes.has("dynamic-attributes")) return "";
    const declared = descendants(nodes).flatMap((node) =>
      node.kind === "directive" && node.name === "attribute" ? [node.attributes.get("name")] : [],
    );
    return statement(
      callCode("tag.otherAttributes", value("dynamic-attributes"), JSON.stringify(declared).replace("[]", "[ ]")),
    );
  }

  /** The first line of a template, which names the helpers that the rest uses. */
  #opening(template: string): string {
    const uses = (name: string): boolean =>
      new RegExp(name === "$" ? '\\$\\("' : `\\b${name}(\\.\\w|\\(")`).test(template);
    const names = ["$", "show", "el", "fn", "fmt", "page", "tag"].filter(uses);
    if (names.length === 0) return "";
    const { basenames = [], useCodeAsDefaultMessage } = this.messageSource ?? {};
    const lines = [`const { ${names.join(", ")} } = jspPage(it, include)`];
    if (basenames.length && /\bfmt\.(springM|m)essage\(/.test(template)) {
      lines.push(
        callCode(
          "fmt.messageSource",
          JSON.stringify(basenames),
          useCodeAsDefaultMessage ? "{ useCodeAsDefaultMessage: true }" : undefined,
        ),
      );
    }
    return statement(lines.join("; "));
  }

  #syntaxOf(source: Source): Syntax & Pick<Setting, "libraries" | "trimsWhiteSpace"> & { assumed: string[] } {
    const unit = this.sources.unitOf(source);
    const setting = (name: string, property: string): string | undefined =>
      unit.map(({ settings }) => settings.get(name)).find(Boolean) ??
      unit.flatMap(({ path }) => this.application.properties(path, property)).at(0);
    const libraries = new Map<string, Library>(unit.flatMap((each) => [...each.libraries]).reverse());
    const lacksIncludes = unit.some(({ includes }) => includes.some((path) => !this.sources.all.has(path)));
    const isStray = /\.(jsp|tag)f$/i.test(source.path) && !this.sources.included.has(source.path);
    const assumed =
      lacksIncludes || isStray ? Object.entries(USUAL_PREFIXES).filter(([prefix]) => !libraries.has(prefix)) : [];
    for (const [prefix, standard] of assumed) libraries.set(prefix, { standard, uri: "" });
    const isOld = this.application.predatesEl && !unit.some(({ path }) => /\.tagx?$/i.test(path));
    return {
      libraries,
      assumed: assumed.map(([prefix]) => prefix).filter((prefix) => source.text.includes(`<${prefix}:`)),
      elIgnored: (setting("isELIgnored", "el-ignored") ?? String(isOld)) === "true",
      trimsWhiteSpace: !source.isXml && setting("trimDirectiveWhitespaces", "trim-directive-whitespaces") === "true",
      isLibrary: (prefix: string) =>
        prefix === "jsp" || libraries.has(prefix) || ((lacksIncludes || isStray) && !source.isXml),
    };
  }

  #translate(source: Source): Pick<ConvertedPage, "template" | "constructs" | "findings"> {
    if (source.unreadable)
      throw new JspSyntaxError(source.unreadable, Number(/^line (\d+)/.exec(source.unreadable)?.[1] ?? 1));
    const syntax = this.#syntaxOf(source);
    const nodes = source.isXml ? parseDocument(source.text, syntax) : parsePage(source.text, syntax);
    const translator = new Translator({
      ...syntax,
      ...declaredVariables(nodes),
      tag: (t, tag) => convertTag(t, tag, this.sources),
      directive: (t, directive) => this.#directive(t, directive, source, nodes),
    });
    if (syntax.assumed.length)
      translator.differs(
        `no declaration was found for ${syntax.assumed.join(", ")}; taken as the standard libraries`,
        1,
      );
    for (const node of descendants(nodes).filter(({ kind }) => kind === "text")) {
      const odd = /<([\w-]+:[\w.-]+)/.exec(node.source) ?? (syntax.elIgnored ? /(\$\{)/.exec(node.source) : null);
      if (odd)
        translator.differs(
          `${odd[1]} is written as plain text, as Tomcat would`,
          node.line + countLines(node.source.slice(0, odd.index)),
        );
    }
    const around = (name: "include-prelude" | "include-coda"): Directive[] =>
      (this.sources.included.has(source.path) ? [] : this.sources.around(source.path, name))
        .filter((path) => path !== source.path)
        .map((path) => ({
          kind: "directive",
          name: "include",
          attributes: new Map([["file", `/${path}`]]),
          line: 1,
          source: "",
        }));
    const body = translator.nodes([...around("include-prelude"), ...nodes, ...around("include-coda")]);
    // The template is UTF-8, and without a byte-order mark it would be read as its old `<meta>` element says.
    const mark = /<meta\s[^>]*charset/i.test(body) ? "\ufeff" : "";
    return {
      template: mark + this.#opening(body) + body,
      constructs: translator.constructs,
      findings: translator.findings,
    };
  }

  convert(source: Source): ConvertedPage {
    const paths = { source: source.path, target: this.sources.templatePath(source.path) };
    try {
      return { ...paths, ...this.#translate(source) };
    } catch (error) {
      if (!(error instanceof JspSyntaxError)) throw error;
      const body = statement(`page.todo("page") ${commentCode(source.text)}`);
      const findings: Finding[] = [{ line: error.line, kind: "other", text: `the whole file: ${error.message}` }];
      return { ...paths, template: this.#opening("page.todo") + body, constructs: 1, findings };
    }
  }
}

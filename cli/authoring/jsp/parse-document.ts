// Reads JSP's XML syntax, as in `.jspx` and `.tagx` files.
import { SaxesParser } from "saxes";
import { messageOf } from "../../../src/user-error.js";
import { countLines, JspSyntaxError, splitExpressions, type JspNode, type Leaf, type Tag } from "./nodes.js";
import type { Syntax } from "./parse-page.js";

const SCRIPTS = ["scriptlet", "declaration", "expression"];

function finish(tag: Tag): JspNode {
  if (tag.prefix !== "jsp") return tag;
  if (tag.name.startsWith("directive.")) return { ...tag, kind: "directive", name: tag.name.slice(10) };
  if (!SCRIPTS.includes(tag.name)) return tag;
  const text = tag.children.map(({ source }) => source).join("");
  return { kind: tag.name as Leaf["kind"], line: tag.line, text, source: `${tag.source}${text}</jsp:${tag.name}>` };
}

export function parseDocument(text: string, syntax: Syntax): JspNode[] {
  const parser = new SaxesParser();
  const top: JspNode[] = [];
  const open: Tag[] = [];
  const siblings = (): JspNode[] => open.at(-1)?.children ?? top;
  let start = { line: 1, at: 0 };
  /** The last start tag of plain markup, while nothing has followed it. */
  let unfilled: JspNode | undefined;

  const addText = (content: string, line: number): void => {
    const isLiteral = syntax.elIgnored || SCRIPTS.includes(open.at(-1)?.name ?? "");
    if (isLiteral) siblings().push({ kind: "text", line, source: content, text: content });
    else siblings().push(...splitExpressions(content, line));
  };
  const onText = (content: string): void => {
    // White space that stands alone is not written.
    if (open.at(-1)?.name === "text" || /[^ \t\n]/.test(content)) addText(content, parser.line - countLines(content));
  };
  parser.on("text", onText);
  parser.on("cdata", onText);
  parser.on("comment", (content) => {
    siblings().push({ kind: "comment", line: parser.line - countLines(content), source: content, text: content });
  });
  parser.on("opentagstart", () => {
    const at = text.lastIndexOf("<", parser.position - 1);
    start = { at, line: parser.line - countLines(text.slice(at, parser.position)) };
  });
  const isAction = (name: string): boolean => name.includes(":") && syntax.isLibrary(name.split(":")[0]!);
  parser.on("opentag", ({ name: fullName, attributes: all }) => {
    const given = Object.entries(all);
    if (isAction(fullName)) {
      const [prefix, name] = fullName.split(":") as [string, string];
      const attributes = new Map(
        given.filter(([key]) => !/^xmlns\b/.test(key)).map(([key, value]) => [key, value.replace(/^%=.*%$/s, "<$&>")]),
      );
      const source = text.slice(start.at, parser.position);
      open.push({ kind: "tag", prefix, name, attributes, children: [], line: start.line, endLine: 0, source });
      return;
    }
    const kept = given.filter(([key]) => !(key.startsWith("xmlns:") && syntax.isLibrary(key.slice(6))));
    const quoted = (value: string): string =>
      value.replace(/\$\{[^}]*\}|["&<]/g, (part) => ({ '"': "&quot;", "&": "&amp;", "<": "&lt;" })[part] ?? part);
    addText(`<${fullName}${kept.map(([key, value]) => ` ${key}="${quoted(value)}"`).join("")}>`, start.line);
    unfilled = siblings().at(-1);
  });
  parser.on("closetag", ({ name }) => {
    const last = siblings().at(-1);
    if (isAction(name)) {
      const tag = finish({ ...open.pop()!, endLine: parser.line });
      siblings().push(tag);
    } else if (last === unfilled && last?.kind === "text") last.text = `${last.text.slice(0, -1)}/>`;
    else addText(`</${name}>`, parser.line);
    unfilled = undefined;
  });
  try {
    parser.write(text).close();
  } catch (error) {
    if (error instanceof JspSyntaxError) throw error;
    throw new JspSyntaxError(messageOf(error).replace(/^\d+:\d+: /, ""), parser.line);
  }
  return top;
}

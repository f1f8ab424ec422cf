// JSTL's core library.
import { asBoolean, callCode, commentCode, quote, tight, trusted } from "../code.js";
import { countLines, isBlank, Unconvertible, type Tag } from "../nodes.js";
import { contentOf, padded, statement, type Translator } from "../translator.js";
import { around, deliver, options, parameterRule, parametersOf, rule, scopeOf, type Rules } from "./rule.js";

const LOOP = "items delims begin end step var varStatus";
const loop = rule(LOOP, (t, tag) => around(t, tag, `for (const _ of page.each(${options(t, tag, LOOP)}))`));

function choose(t: Translator, tag: Tag): string {
  const children = contentOf(tag);
  const branches = children.filter((node) => !isBlank(node)) as Tag[];
  const isInPlace = (branch: Tag, i: number): boolean =>
    branch.name === "when" || (branch.name === "otherwise" && i > 0 && i === branches.length - 1);
  if (!branches.length || !branches.every(isInPlace))
    throw new Unconvertible(`<${tag.prefix}:choose> with more than branches`);
  let template = t.nodes(children.slice(0, children.indexOf(branches[0]!)));
  for (const [i, branch] of branches.entries()) {
    const previous = branches[i - 1];
    // Nothing can be written between two branches, so what stood there goes into the code.
    const between = previous ? children.slice(children.indexOf(previous) + 1, children.indexOf(branch)) : [];
    const gap = between.map((node) => (node.kind === "comment" ? commentCode(node.text) : node.source)).join("");
    const test = branch.name === "when" ? `if (${asBoolean(t.required(branch, "test")).js}) ` : "";
    template += padded(statement(`${previous ? `}${gap || " "}else ` : ""}${test}{`), countLines(gap + branch.source));
    template += t.nodes(contentOf(branch));
    t.constructs++;
  }
  return template + statement("}") + t.nodes(children.slice(children.indexOf(branches.at(-1)!) + 1));
}

export function urlOf(t: Translator, tag: Tag): string {
  const value = t.required(tag, "value");
  const text = tag.attributes.get("value") ?? "";
  const isFile = /^[^?]*\.\w+([?#]|$)/.test(text) && !/\.(jsp[fx]?|do|action)\b/.test(text);
  if (text.startsWith("/") && !isFile)
    t.differs(`${text} must be a static file, and its URL cannot be added to`, tag.line);
  return callCode("page.url", value.js, parametersOf(t, tag));
}

export const CORE: Rules = {
  out: rule("value default escapeXml", (t, tag) => {
    const value = t.required(tag, "value");
    const fallback = t.attribute(tag, "default") ?? (contentOf(tag).length ? t.body(tag, true, true) : undefined);
    const js = fallback ? `${tight(value)} ?? ${tight(fallback)}` : value.js;
    const escapes = asBoolean(t.attribute(tag, "escapeXml") ?? { js: "true", type: "boolean" });
    if (escapes.js === "true") return t.write({ js: `fn.escapeXml(${js})` });
    if (escapes.js === "false") return t.write({ js: `raw(el.text(${js}))` });
    return t.write({ js: `${tight(escapes)} ? fn.escapeXml(${js}) : raw(el.text(${js}))` });
  }),
  set: rule("var value scope target property", (t, tag) => {
    const value = trusted(t.attribute(tag, "value") ?? t.body(tag));
    if (tag.attributes.has("var")) return deliver(t, tag, value.js);
    return statement(
      callCode("page.setProperty", t.required(tag, "target").js, t.required(tag, "property").js, value.js),
    );
  }),
  remove: rule("var scope", (t, tag) =>
    statement(callCode("page.set", t.required(tag, "var").js, "null", scopeOf(tag))),
  ),
  if: rule("test var scope", (t, tag) => {
    const test = asBoolean(t.required(tag, "test"));
    const name = tag.attributes.get("var");
    if (!name) return around(t, tag, `if (${test.js})`);
    const variable = tag.attributes.has("scope") ? `${tag.attributes.get("scope")!.toLowerCase()}Scope` : "pageScope";
    const body = contentOf(tag).length ? around(t, tag, `if ($(${quote(variable)}, ${quote(name)}))`) : "";
    return deliver(t, tag, test.js) + body;
  }),
  choose: rule("", choose),
  forEach: loop,
  forTokens: loop,
  catch: rule("var", (t, tag) =>
    statement(`page.catch(${t.attribute(tag, "var")?.js}, () => ${t.block(contentOf(tag))})`),
  ),
  url: rule("value var scope", (t, tag) => deliver(t, tag, urlOf(t, tag))),
  import: rule("url var scope charEncoding", (t, tag) => {
    const url = t.required(tag, "url");
    if (/^[a-z]+:/i.test(tag.attributes.get("url") ?? "")) throw new Unconvertible("import from another server");
    if (url.literal === undefined) t.differs("only a file of this application can be imported", tag.line);
    return deliver(t, tag, callCode("page.include", url.js, parametersOf(t, tag)));
  }),
  param: parameterRule(/^(url|import)$/),
};

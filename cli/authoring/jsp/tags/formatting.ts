// JSTL's formatting library, and the tags of Spring's that show messages.
import { READABLE_DATE_PATTERN } from "../../../../src/container/jsp/parse-formatted.js";
import { callCode, objectCode, trusted } from "../code.js";
import { isBlank, Unconvertible, type Tag } from "../nodes.js";
import { contentOf, statement, type Translator } from "../translator.js";
import { urlOf } from "./core.js";
import {
  deliver,
  options,
  parameterRule,
  parametersOf,
  rule,
  scopeOf,
  valueOrBody,
  type Rule,
  type Rules,
} from "./rule.js";

function formatter(name: string, takes: string, check?: (t: Translator, tag: Tag) => void): Rule {
  return rule(`value var scope ${takes}`, (t, tag) => {
    check?.(t, tag);
    const js = callCode(`fmt.${name}`, valueOrBody(t, tag).js, options(t, tag, takes));
    return deliver(t, tag, name.startsWith("parse") && !tag.attributes.has("var") ? `el.text(${js})` : js);
  });
}

function setter(setting: string, attribute: string): Rule {
  return rule(`${attribute} var scope variant`, (t, tag) => {
    const { js } = t.required(tag, attribute);
    if (tag.attributes.has("var")) return deliver(t, tag, js);
    return statement(callCode("fmt.set", JSON.stringify(setting), js, scopeOf(tag)));
  });
}

function message(t: Translator, tag: Tag): string {
  const key = t.attribute(tag, "key");
  const bundle = t.attribute(tag, "bundle")?.js;
  if (key) return deliver(t, tag, callCode("fmt.message", key.js, parametersOf(t, tag, false), bundle));
  // The key is the body, among whose text the parameters stand.
  const isParameter = (node: Tag["children"][number]): boolean => node.kind === "tag" && node.name === "param";
  const values = parametersOf(t, { ...tag, children: contentOf(tag).filter(isParameter) }, false);
  const body = t.body({ ...tag, children: contentOf(tag).filter((node) => !isParameter(node)) }, true, true);
  return deliver(t, tag, callCode("fmt.message", body.js, values, bundle));
}

export const FORMATTING: Rules = {
  message: rule("key bundle var scope", message),
  param: parameterRule(/^message$/, false),
  bundle: rule("basename prefix", (t, tag) => {
    const enclosing = options(t, tag, "prefix", [["bundle", t.required(tag, "basename").js]]);
    return statement(`fmt.within(${enclosing}, () => ${t.block(contentOf(tag))})`);
  }),
  timeZone: rule("value", (t, tag) =>
    statement(`fmt.within({ timeZone: ${t.required(tag, "value").js} }, () => ${t.block(contentOf(tag))})`),
  ),
  setBundle: setter("localizationContext", "basename"),
  setLocale: setter("locale", "value"),
  setTimeZone: setter("timeZone", "value"),
  // The portal has decoded the parameters already.
  requestEncoding: rule("value", () => ""),
  formatNumber: formatter(
    "formatNumber",
    "type pattern currencyCode currencySymbol groupingUsed minIntegerDigits minFractionDigits maxFractionDigits",
  ),
  formatDate: formatter("formatDate", "type dateStyle timeStyle pattern timeZone", (t, tag) => {
    if (!tag.attributes.has("pattern"))
      t.differs("a date without a pattern is worded as Node's locale data has it", tag.line);
  }),
  parseNumber: formatter("parseNumber", "type pattern parseLocale integerOnly"),
  parseDate: formatter("parseDate", "type pattern timeZone parseLocale", (_, tag) => {
    const pattern = tag.attributes.get("pattern")?.replace(/\$\{.*?\}/g, "-");
    if (!pattern || !READABLE_DATE_PATTERN.test(pattern)) throw new Unconvertible("parsing of a date in this form");
  }),
};

const ESCAPES = "htmlEscape javaScriptEscape";

export const SPRING: Rules = {
  message: rule(`code text arguments argumentSeparator var scope ${ESCAPES}`, (t, tag) => {
    const text = t.attribute(tag, "text");
    const given = options(t, tag, `arguments argumentSeparator ${ESCAPES}`, text ? [["text", trusted(text).js]] : []);
    return deliver(
      t,
      tag,
      callCode("fmt.springMessage", t.attribute(tag, "code")?.js ?? "null", given, parametersOf(t, tag, false)),
    );
  }),
  argument: parameterRule(/^message$/, false),
  htmlEscape: rule("defaultHtmlEscape", (t, tag) =>
    statement(`fmt.defaultHtmlEscape(${t.required(tag, "defaultHtmlEscape").js})`),
  ),
  escapeBody: rule(ESCAPES, (t, tag) => {
    const escapes = ESCAPES.split(" ").some((name) => tag.attributes.get(name) === "true");
    const body = `raw(capture(() => ${t.block(contentOf(tag), escapes)}))`;
    return t.write({ js: `fmt.escape(${body}, ${options(t, tag, ESCAPES)})` });
  }),
  url: rule(`value var scope ${ESCAPES}`, (t, tag) => {
    const hasSlots = /(?<!\$)\{/.test(tag.attributes.get("value") ?? "") && !contentOf(tag).every(isBlank);
    if (hasSlots) throw new Unconvertible("URL template");
    const escapes = options(t, tag, ESCAPES);
    return deliver(t, tag, escapes === objectCode([]) ? urlOf(t, tag) : `fmt.escape(${urlOf(t, tag)}, ${escapes})`);
  }),
  param: parameterRule(/^url$/),
};

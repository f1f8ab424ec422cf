// JSP's own tags.
import { callCode, quote } from "../code.js";
import { isBlank, Unconvertible, type Tag } from "../nodes.js";
import { contentOf, namedAttributes, statement, type Translator } from "../translator.js";
import { around, deliver, parameterRule, parametersOf, rule, scopeOf, type Rules } from "./rule.js";

const JAVA_CLASSES: [RegExp, string][] = [
  [/^java\.util\.Date$/, "new Date()"],
  [/^java\.util\.(HashMap|LinkedHashMap|Hashtable|Properties)\b/, "new Map()"],
  [/^java\.util\.(ArrayList|LinkedList|Vector)\b/, "[]"],
  [/^(java\.lang\.)?String$/, '""'],
];

function useBean(t: Translator, tag: Tag): string {
  const className = tag.attributes.get("class");
  const create = JAVA_CLASSES.find(([pattern]) => pattern.test(className ?? ""))?.[1];
  const scope = scopeOf(tag) ?? '"page"';
  if (className && !create) {
    if (scope === '"page"') throw new Unconvertible(`Java class ${className}`);
    t.differs(`the portlet must supply this bean, since ${className} cannot be made here`, tag.line);
  }
  const js = callCode("page.useBean", t.required(tag, "id").js, scope, create && `() => ${create}`);
  return contentOf(tag).every(isBlank) ? statement(js) : around(t, tag, `if (${js})`);
}

const beanOf = (tag: Tag): string => `$(${quote(tag.attributes.get("name") ?? "")})`;
const included = (t: Translator, tag: Tag): string =>
  callCode("page.include", t.required(tag, "page").js, parametersOf(t, tag));

function element(t: Translator, tag: Tag): string {
  const name = t.write({ js: `el.text(${t.required(tag, "name").js})` });
  const attributes = [...namedAttributes(tag)].map(([key, child]) => ` ${key}="${t.write(t.body(child))}"`);
  const content = contentOf(tag);
  return `<${name}${attributes.join("")}${content.length ? `>${t.nodes(content)}</${name}>` : "/>"}`;
}

export const ACTIONS: Rules = {
  root: rule("version", (t, tag) => t.nodes(tag.children)),
  text: rule("", (t, tag) => t.nodes(tag.children)),
  // A window's markup has no XML declaration and no document type.
  output: rule("omit-xml-declaration doctype-root-element doctype-system doctype-public", () => ""),
  element: rule("name", element),
  include: rule("page flush", (t, tag) => t.write({ js: included(t, tag) })),
  forward: rule("page", (t, tag) => {
    if (t.depth) throw new Unconvertible("forward from inside a tag's body");
    t.differs("a forward drops only what this file has written", tag.line);
    return statement(`return String(${included(t, tag)})`);
  }),
  param: parameterRule(/^(include|forward)$/),
  useBean: rule("id class type scope", useBean),
  getProperty: rule("name property", (t, tag) =>
    t.show({ js: `el.get(${beanOf(tag)}, ${t.required(tag, "property").js}) ?? "null"` }, tag.source),
  ),
  setProperty: rule("name property value param", (t, tag) => {
    const value = t.attribute(tag, "value");
    const target = [beanOf(tag), t.required(tag, "property").js];
    if (value) return statement(callCode("page.setProperty", ...target, value.js));
    return statement(callCode("page.setFromParameter", ...target, t.attribute(tag, "param")?.js));
  }),
  doBody: rule("var scope", (t, tag) => deliver(t, tag, "tag.invoke()")),
  invoke: rule("fragment var scope", (t, tag) =>
    deliver(t, tag, `tag.invoke(${quote(tag.attributes.get("fragment") ?? "")})`),
  ),
};

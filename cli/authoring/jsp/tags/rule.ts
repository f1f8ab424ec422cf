// How one tag is converted, and the parts that the rules of several libraries share.
import { callCode, objectCode, quote, type Code } from "../code.js";
import { countLines, isBlank, Unconvertible, type Tag } from "../nodes.js";
import { contentOf, padded, statement, type Translator } from "../translator.js";

export interface Rule {
  /** The attributes that it understands, between spaces. A tag with any other is left to the author. */
  takes: string;
  convert: (translator: Translator, tag: Tag) => string;
}

export type Rules = Record<string, Rule>;

export const rule = (takes: string, convert: Rule["convert"]): Rule => ({ takes, convert });

export function scopeOf(tag: Tag): string | undefined {
  const scope = tag.attributes.get("scope")?.toLowerCase();
  if (scope && !/^(page|request|session|application)$/.test(scope)) throw new Unconvertible(`scope ${scope}`);
  return scope && quote(scope);
}

/** Puts the value into the tag's `var`, or else writes it. */
export function deliver(translator: Translator, tag: Tag, js: string): string {
  const name = tag.attributes.get("var");
  return name ? statement(callCode("page.set", quote(name), js, scopeOf(tag))) : translator.write({ js });
}

/** An object of those of the attributes that the tag has. */
export function options(translator: Translator, tag: Tag, names: string, more: [string, string][] = []): string {
  const given = names.split(" ").flatMap((name): [string, string][] => {
    const code = translator.attribute(tag, name);
    return code ? [[name, code.js]] : [];
  });
  return objectCode([...given, ...more]);
}

export const valueOrBody = (translator: Translator, tag: Tag, name = "value"): Code =>
  translator.attribute(tag, name) ?? translator.body(tag, true, true);

/** A block statement around the tag's content. */
export function around(translator: Translator, tag: Tag, opening: string): string {
  const start = padded(statement(`${opening} {`), countLines(tag.source));
  return start + translator.nodes(contentOf(tag)) + statement("}");
}

const isParameter = (tag: Tag): boolean => tag.name === "param" || tag.name === "argument";

/** The tag's `param` children: an object or, if they have no names, an array. */
export function parametersOf(translator: Translator, tag: Tag, named = true): string {
  const content = contentOf(tag).filter((node) => !isBlank(node));
  const direct = content.filter((node): node is Tag => node.kind === "tag" && isParameter(node));
  const names = direct.map((child) => child.attributes.get("name") ?? "${");
  const isFixed = !named || (new Set(names).size === names.length && !names.some((name) => /\$\{|<%|^\d+$/.test(name)));
  if (direct.length < content.length || !isFixed) {
    return `page.collect((add) => ${translator.textOf(contentOf(tag))})`;
  }
  translator.constructs += direct.length;
  const values = direct.map((child) => parameterValue(translator, child, named).js);
  return named ? objectCode(names.map((name, i) => [name, values[i]!])) : `[${values.join(", ")}]`;
}

/** The argument of a message is shown, so markup in its body is markup. */
function parameterValue(translator: Translator, tag: Tag, named: boolean): Code {
  return translator.attribute(tag, "value") ?? translator.body(tag, true, named);
}

/** A `param` that stands in a loop or a condition, and adds itself to the tag that `parametersOf` was called for. */
export function parameterRule(owners: RegExp, named = true): Rule {
  return rule("name value", (translator, tag) => {
    if (!translator.ancestors.some(({ name }) => owners.test(name)))
      throw new Unconvertible(`<${tag.prefix}:${tag.name}> of a tag that is left`);
    const value = parameterValue(translator, tag, named).js;
    return statement(`add(${named ? `[${translator.required(tag, "name").js}, ${value}]` : value})`);
  });
}

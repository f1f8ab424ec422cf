// Chooses how a tag is converted: by its library's rule, or as a call of a tag file.
import { callCode, objectCode, quote, trusted } from "../code.js";
import { Unconvertible, type Tag } from "../nodes.js";
import type { Sources } from "../sources.js";
import { contentOf, namedAttributes, VendorFeature, type Translator } from "../translator.js";
import { ACTIONS } from "./actions.js";
import { CORE } from "./core.js";
import { FORMATTING, SPRING } from "./formatting.js";
import { PORTLET } from "./portlet.js";
import type { Rules } from "./rule.js";

const LIBRARIES: Record<string, Rules> = {
  jsp: ACTIONS,
  core: CORE,
  fmt: FORMATTING,
  portlet: PORTLET,
  spring: SPRING,
};

function callTagFile(t: Translator, tag: Tag, path: string, sources: Sources): string {
  const source = sources.all.get(path);
  const fragment = (of: Tag): string => `() => capture(() => ${t.block(contentOf(of), false)})`;
  const children = namedAttributes(tag);
  const attributes = [...tag.attributes.keys(), ...children.keys()].map((name): [string, string] => {
    if (!source?.fragments.has(name)) return [name, trusted(t.required(tag, name)).js];
    return [
      name,
      children.has(name)
        ? fragment(children.get(name)!)
        : `() => String(html\`\${${trusted(t.required(tag, name)).js}}\`)`,
    ];
  });
  const body = contentOf(tag).length ? fragment(tag) : undefined;
  return t.write({ js: callCode("page.tag", quote(`/${sources.templatePath(path)}`), objectCode(attributes), body) });
}

export function convertTag(t: Translator, tag: Tag, sources: Sources): string {
  const label = `<${tag.prefix}:${tag.name}>`;
  const file = t.setting.libraries.get(tag.prefix)?.tagFile?.(tag.name);
  if (file) return callTagFile(t, tag, file, sources);
  const library = t.libraryOf(tag) ?? "";
  const rules = LIBRARIES[library] ?? {};
  if (!Object.hasOwn(rules, tag.name)) {
    const isVendors = !library || library === "spring";
    throw isVendors ? new VendorFeature(`tag ${label}`) : new Unconvertible(`tag ${label}`);
  }
  const { takes, convert } = rules[tag.name]!;
  const unknown = [...tag.attributes.keys()].find((name) => !takes.split(" ").includes(name));
  if (unknown) throw new Unconvertible(`${label} with ${unknown}`);
  return convert(t, tag);
}

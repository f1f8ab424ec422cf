// Resource bundles: a family of .properties files, one for each locale.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { LRUCache } from "lru-cache";
import { getProperties } from "properties-file";
import { MissingResourceException, type ResourceBundle } from "../../portlet/index.js";
import { decodeText } from "../../text/decode.js";
import { matchLocale, toLanguageTag } from "../../text/locale.js";
import { formatMessage, parseMessage } from "../../text/message-format.js";
import { messageOf } from "../../user-error.js";
import { fallbackEncoding } from "../authored-text.js";
import { readSmallFile } from "../descriptor/read.js";
import { DeploymentError } from "../errors.js";
import { pathWithin } from "../paths.js";

/** Texts by key, by language tag. The tag `""` is the file with no locale in its name. */
export type BundleFamily = Map<string, Map<string, string>>;

function readProperties(path: string, label: string, maxBytes: number): Map<string, string> {
  const bytes = readSmallFile(path, label, maxBytes) ?? Buffer.alloc(0);
  try {
    // As Java does: UTF-8, unless the bytes cannot be that.
    return new Map(Object.entries(getProperties(decodeText(bytes, undefined, fallbackEncoding(bytes)))));
  } catch (error) {
    throw new DeploymentError(`${label}: ${messageOf(error)}`);
  }
}

/** Reads the files of a bundle that is named like a class, or by a path. The result is empty if there are none. */
export function readBundleFamily(root: string, name: string, maxBytes: number): BundleFamily {
  const family: BundleFamily = new Map();
  const stem = name.replace(/\.properties$/, "");
  for (const candidate of [`WEB-INF/classes/${stem.replaceAll(".", "/")}`, stem]) {
    const base = pathWithin(root, candidate);
    if (!base || family.size || !statSync(dirname(base), { throwIfNoEntry: false })?.isDirectory()) continue;
    for (const file of readdirSync(dirname(base)).sort()) {
      if (!file.startsWith(basename(base))) continue;
      const suffix = /^(?:_(.+))?\.properties$/.exec(file.slice(basename(base).length));
      const locale = suffix && (suffix[1] ? toLanguageTag(suffix[1]) : "");
      const path = join(dirname(base), file);
      if (typeof locale === "string") family.set(locale, readProperties(path, relative(root, path), maxBytes));
    }
  }
  return family;
}

/** What only a text written for Java's MessageFormat has: a doubled quote, or an argument with a type. */
const FOR_MESSAGE_FORMAT = /''|\{\d+,\s*(number|date|time|choice)\b/;

/** In any other text a lone quote is an apostrophe, as its author will have meant it. */
function fill(text: string, values: unknown[], locale: string): string {
  if (FOR_MESSAGE_FORMAT.test(text) && !/(?<!')\{\D/.test(text))
    return formatMessage(parseMessage(text), values, locale);
  return text.replace(/\{(\d+)\}/g, (slot, i: string) => String((values as (string | number)[])[Number(i)] ?? slot));
}

/** The texts for a locale: `de-CH` over `de` over the file with no locale. */
export function bundleFor(family: BundleFamily, wanted: string): ResourceBundle {
  const tag = toLanguageTag(wanted) ?? "";
  const parts = tag.split("-");
  let chain = parts.map((_, i) => parts.slice(0, i + 1).join("-")).filter((locale) => locale && family.has(locale));
  const offered = [...family.keys()].filter(Boolean);
  if (chain.length === 0) chain = [matchLocale([tag], offered) ?? ""];
  // With no file for the default language, any text is better than none.
  const texts = new Map([offered[0] ?? "", "", ...chain].flatMap((locale) => [...(family.get(locale) ?? [])]));
  const getObject = (key: string): string => {
    const text = texts.get(key);
    if (text === undefined) throw new MissingResourceException(`The resource bundle has no key "${key}".`);
    return text;
  };
  return {
    getObject,
    getString: (key, ...values) => (values.length ? fill(getObject(key), values, tag) : getObject(key)),
    containsKey: (key) => texts.has(key),
    getKeys: () => [...texts.keys()],
    getLocale: () => chain.at(-1)!,
  };
}

export type GetBundle = (name: string, locale?: string) => ResourceBundle;

/** `ResourceBundle.getBundle` for one application. Names and locales may come from requests, so few are remembered. */
export function bundlesOf(root: string, maxBytes: number): GetBundle {
  const bundles = new LRUCache<string, ResourceBundle>({ max: 256 });
  return (name, locale = "") => {
    const key = `${locale} ${name}`;
    let bundle = bundles.get(key);
    if (bundle) return bundle;
    const family = readBundleFamily(root, name, maxBytes);
    if (family.size === 0) {
      throw new MissingResourceException(`The resource bundle ${name} has no .properties file under WEB-INF/classes.`);
    }
    bundles.set(key, (bundle = bundleFor(family, locale)));
    return bundle;
  };
}

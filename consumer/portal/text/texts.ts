// The words of the interface, in each language that the operator supplies.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { LRUCache } from "lru-cache";
import { decodeText } from "../../../src/text/decode.js";
import { matchLocale, toLanguageTag } from "../../../src/text/locale.js";
import { messageOf, UserError } from "../../../src/user-error.js";
import { wantedLocales } from "../../page/index.js";
import english from "./en.json" with { type: "json" };

export type TextKey = keyof typeof english;

/**
 * Gives the plain text for a key, with each `{name}` filled in. It is not escaped. A number among the values, `count`
 * before any other, chooses the plural form: `key.one`, `key.few` and so on where there is one, or else `key`.
 */
export interface Text {
  (key: TextKey, values?: Values): string;
  readonly locale: string;
}

export type Values = Record<string, string | number>;
type Words = Partial<Record<string, string>>;

const BLANK = /\{(\w+)\}/g;
/** Keys that are no longer used, which a translation for an earlier release may have. */
const RETIRED = ["form.done", "producers.key"];
const PLURAL_FORM = /\.(zero|one|two|few|many|other)$/;

/** A key that `words` lacks is taken from `fallback`, whose language then has its own plural rules too. */
function createText(locale: string, words: Words, fallback?: Text): Text {
  // Only a region matters, as in pt-PT, and Intl refuses some other subtags that an operator may write.
  const plurals = new Intl.PluralRules([/^[a-z]+(-[A-Z]{2}\b)?/.exec(locale)![0], "en"]);
  const text = (key: TextKey, values?: Values): string => {
    if (!values) return words[key] ?? (fallback?.(key) as string);
    const count = [values.count, ...Object.values(values).reverse()].find((value) => typeof value === "number");
    const form = (count === undefined ? undefined : words[`${key}.${plurals.select(count)}`]) ?? words[key];
    if (form === undefined) return fallback?.(key, values) as string;
    return form.replace(BLANK, (blank, name: string) => (Object.hasOwn(values, name) ? String(values[name]) : blank));
  };
  return Object.assign(text, { locale });
}

export const ENGLISH = createText("en", english);

function checkEntry(key: string, value: unknown): void {
  if (RETIRED.includes(key)) return;
  const known = [key.replace(PLURAL_FORM, ""), key].find((name) => Object.hasOwn(english, name));
  if (!known) throw new Error(`"${key}" is not a key of the interface text`);
  if (typeof value !== "string") throw new Error(`"${key}": expected text`);
  const stray = value.match(BLANK)?.find((blank) => !english[known as TextKey].includes(blank));
  if (stray) throw new Error(`"${key}": ${stray} is not one of this text's blanks`);
}

function readTranslation(locale: string, file: string): Words {
  try {
    const words: unknown = JSON.parse(decodeText(readFileSync(file)).replace(/\cZ\s*$/, ""));
    if (typeof words !== "object" || !words || Array.isArray(words)) throw new Error("expected keys and texts");
    for (const [key, value] of Object.entries(words)) checkEntry(key, value);
    // Translation tools write an empty text for what is not yet translated.
    return Object.fromEntries(Object.entries(words as Record<string, string>).filter(([, value]) => value.trim()));
  } catch (error) {
    throw new UserError(`texts.${locale}: ${file}: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
}

export class Texts {
  readonly #byLocale = new Map([["en", ENGLISH]]);
  readonly #byHeader = new LRUCache<string, Text>({ max: 200 });
  readonly #fallback: Text;

  /** `files` gives a translation's file by its locale. Keys that a translation lacks stay English. */
  constructor(files: Record<string, string>, language: string, baseFolder: string) {
    for (const [name, file] of Object.entries(files)) {
      const locale = toLanguageTag(name) ?? name;
      this.#byLocale.set(locale, createText(locale, readTranslation(name, resolve(baseFolder, file)), ENGLISH));
    }
    const fallback = this.#match([language]);
    if (!fallback) throw new UserError(`language: there is no text in ${language}; name its file under "texts"`);
    this.#fallback = fallback;
  }

  /** The site's own language. */
  get language(): string {
    return this.#fallback.locale;
  }

  /** The text that suits an Accept-Language header best. */
  choose(header: string | undefined): Text {
    if (!header || this.#byLocale.size === 1) return this.#fallback;
    let text = this.#byHeader.get(header);
    if (!text) this.#byHeader.set(header, (text = this.#match(wantedLocales(header)) ?? this.#fallback));
    return text;
  }

  /** One locale at a time, so that `fr-CA, en` prefers any French to an exact English. */
  #match(wanted: string[]): Text | undefined {
    const offered = [...this.#byLocale.keys()];
    const locale = wanted.map((one) => matchLocale([one], offered)).find(Boolean);
    return locale ? this.#byLocale.get(locale) : undefined;
  }
}

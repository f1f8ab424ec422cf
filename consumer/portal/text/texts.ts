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

/** Gives the plain text for a key, with each `{name}` filled in. It is not escaped. */
export interface Text {
  (key: TextKey, values?: Record<string, string | number>): string;
  readonly locale: string;
}

const BLANK = /\{(\w+)\}/g;

function createText(locale: string, words: Record<TextKey, string>): Text {
  const text = (key: TextKey, values?: Record<string, string | number>): string =>
    values
      ? words[key].replace(BLANK, (blank, name: string) => (Object.hasOwn(values, name) ? String(values[name]) : blank))
      : words[key];
  return Object.assign(text, { locale });
}

function checkEntry(key: string, value: unknown): void {
  if (!Object.hasOwn(english, key)) throw new Error(`"${key}" is not a key of the interface text`);
  if (typeof value !== "string") throw new Error(`"${key}": expected text`);
  const stray = value.match(BLANK)?.find((blank) => !english[key as TextKey].includes(blank));
  if (stray) throw new Error(`"${key}": ${stray} is not one of this text's blanks`);
}

function readTranslation(locale: string, file: string): Record<TextKey, string> {
  try {
    const words: unknown = JSON.parse(decodeText(readFileSync(file)).replace(/\cZ\s*$/, ""));
    if (typeof words !== "object" || !words || Array.isArray(words)) throw new Error("expected keys and texts");
    for (const [key, value] of Object.entries(words)) checkEntry(key, value);
    // Translation tools write an empty text for what is not yet translated.
    return {
      ...english,
      ...Object.fromEntries(Object.entries(words as Record<string, string>).filter(([, value]) => value.trim())),
    };
  } catch (error) {
    throw new UserError(`texts.${locale}: ${file}: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
}

export class Texts {
  readonly #byLocale = new Map([["en", createText("en", english)]]);
  readonly #byHeader = new LRUCache<string, Text>({ max: 200 });
  readonly #fallback: Text;

  /** `files` gives a translation's file by its locale. Keys that a translation lacks stay English. */
  constructor(files: Record<string, string>, language: string, baseFolder: string) {
    for (const [name, file] of Object.entries(files)) {
      const locale = toLanguageTag(name) ?? name;
      this.#byLocale.set(locale, createText(locale, readTranslation(name, resolve(baseFolder, file))));
    }
    const fallback = this.#match([language]);
    if (!fallback) throw new UserError(`language: there is no text in ${language}; name its file under "texts"`);
    this.#fallback = fallback;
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

import type { LocalizedText } from "../../src/container/definitions.js";
import { localize } from "../../src/container/localize.js";
import type { LocalizedString, ResourceList } from "../../src/protocol/types.js";
import { matchLocale } from "../../src/text/locale.js";
import { wantedLocales } from "../markup/client.js";

/** Localises the texts of one response: the best language in place, and the other desired ones in a resource list. */
export class Texts {
  readonly #desired: string[];
  readonly #resources: ResourceList["resources"] = [];

  /** No locales means all of them. */
  constructor(desiredLocales: string[] = []) {
    this.#desired = wantedLocales(desiredLocales);
  }

  get resourceList(): ResourceList | undefined {
    return this.#resources.length ? { resources: this.#resources } : undefined;
  }

  of(text: LocalizedText): LocalizedString | undefined {
    const best = localize(text, this.#desired);
    if (!best?.value) return undefined;
    const offered = Object.keys(text).filter(Boolean);
    const languages = this.#desired.length ? this.#desired.map((locale) => matchLocale([locale], offered)) : offered;
    const others = [...new Set(languages)].filter((lang) => lang !== undefined && lang !== best.locale) as string[];
    const string = {
      value: best.value,
      lang: best.locale ?? offered.find((lang) => text[lang] === best.value) ?? "en",
    };
    if (others.length === 0) return string;
    const resourceName = `text-${this.#resources.length}`;
    this.#resources.push({ resourceName, values: others.map((lang) => ({ lang, value: text[lang]! })) });
    return { ...string, resourceName };
  }

  /** The items of a text that is a list with commas, in the best language alone. */
  listOf(text: LocalizedText): LocalizedString[] {
    const best = localize(text, this.#desired);
    const items = (best?.value ?? "").split(",").map((item) => item.trim());
    return items.filter(Boolean).map((value) => ({ value, lang: best?.locale ?? "en" }));
  }
}

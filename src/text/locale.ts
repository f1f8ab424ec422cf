const LANGUAGE_TAG = /^[a-z]{2,3}(-[a-z0-9]{1,8})*$/i;
const USUAL_TAG = /^[a-z]{2}(-[A-Z]{2})?$/;

/** Whether a tag is `xx` or `xx-YY`, the only forms that older Java portals read. */
export const isPlainTag = (tag: string): boolean => USUAL_TAG.test(tag);

/** A locale as a language tag (`en_us` gives `en-US`), or `undefined` for what is none, such as `English`. */
export function toLanguageTag(locale: string): string | undefined {
  if (USUAL_TAG.test(locale)) return locale;
  const tag = locale.trim().replaceAll("_", "-");
  if (!LANGUAGE_TAG.test(tag)) return undefined;
  return tag.toLowerCase().replace(/(?<=-)[a-z]{2,4}(?=-|$)/g, (part) => {
    if (part.length === 2) return part.toUpperCase();
    return part.length === 4 ? part[0]!.toUpperCase() + part.slice(1) : part;
  });
}

const comparable = (locale: string): string => locale.toLowerCase().replaceAll("_", "-");
const languageOf = (locale: string): string => comparable(locale).split("-", 1)[0]!;

/** The offered locale that suits best: the first exact match, else the first match of the language alone. */
export function matchLocale(wanted: readonly string[], offered: readonly string[]): string | undefined {
  for (const locale of wanted) {
    const exact = offered.find((candidate) => comparable(candidate) === comparable(locale));
    if (exact) return exact;
  }
  for (const language of wanted.map(languageOf)) {
    const related = offered.filter((candidate) => languageOf(candidate) === language);
    if (related.length) return related.find((candidate) => comparable(candidate) === language) ?? related[0];
  }
  return undefined;
}

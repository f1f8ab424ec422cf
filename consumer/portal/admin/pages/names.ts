// Names for URLs and ids for windows, made from titles in any script.
import anyAscii from "any-ascii";

const LONGEST = 60;
/** Japanese, Chinese and Thai put no spaces between words, but Node's dictionaries know where they end. */
const segmenter = new Intl.Segmenter("en", { granularity: "word" });
/** A small kana merges with the syllable before it, which a table of single letters cannot know. */
const SMALL_KANA = /(\p{L})([ゃゅょャュョ])|[っッ](\p{L})/gu;

function joinKana(_: string, before?: string, small?: string, doubled?: string): string {
  if (doubled) return anyAscii(doubled).charAt(0) + doubled;
  return (anyAscii(before!).replace(/i$/, "") + anyAscii(small!)).replace(/^(sh|ch|j)y/, "$1");
}

function wordsOf(title: string): string[] {
  // A title can be of any length, and only its start is wanted.
  const segments = [...segmenter.segment(title.slice(0, 10 * LONGEST).normalize("NFKC"))];
  const words = segments.filter(({ isWordLike }) => isWordLike);
  // A title of only symbols gets their names.
  return (words.length ? words : segments).flatMap(({ segment }) => {
    const latin = anyAscii(segment.replace(SMALL_KANA, joinKana)).toLowerCase().replace(/['`"]/g, "");
    return latin.match(/[a-z0-9]+/g) ?? [];
  });
}

/**
 * A name that is not yet taken. Of a title and its translations, the first in Latin letters is used if there is one,
 * since a transliteration knows no Arabic vowels, and reads Japanese kanji as Chinese.
 */
export function freeName(titles: string | string[], fallback: string, taken: { has(name: string): boolean }): string {
  const given = [titles].flat().filter(Boolean);
  const title = given.find((one) => !/[^\P{L}\p{sc=Latin}]/u.test(one)) ?? given[0] ?? "";
  const whole = wordsOf(title).join("-") || fallback;
  const stem = whole.length > LONGEST ? whole.slice(0, LONGEST + 1).replace(/-[^-]*$|.$/, "") : whole;
  let name = stem;
  for (let serial = 2; taken.has(name); serial++) name = `${stem}-${serial}`;
  return name;
}

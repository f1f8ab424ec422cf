import { matchLocale } from "../text/locale.js";
import type { LocalizedText } from "./definitions.js";

/** The text that suits the wanted locales best, and its language if that is known. */
export function localize(
  text: LocalizedText,
  locales: readonly string[],
): { value: string; locale?: string } | undefined {
  const offered = Object.keys(text);
  const locale = matchLocale(locales, offered) ?? ("" in text ? "" : offered[0]);
  return locale === undefined ? undefined : { value: text[locale]!, locale: locale || undefined };
}

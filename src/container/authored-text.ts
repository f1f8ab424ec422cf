/** UTF-8 that Western text would hardly hold by chance: an accented letter, a dash or quote, or two characters on end. */
const PLAIN_UTF_8 = /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]|([\xc2-\xef][\x80-\xbf]{1,2}){2}/;
/** Western text has no such run of letters beyond ASCII, and Cyrillic or East Asian text is little else. */
const OTHER_SCRIPT = /[\x80-\x9f\xa1-\xff]{5}/;

/**
 * What to read a file as if it is not the UTF-8 that it should be. Old editors saved Latin-1 and did not say so. A file
 * that is UTF-8 but for a stray byte, or is in another script, gets no fallback: an error is better than garbled text.
 */
export function fallbackEncoding(bytes: Buffer): string | undefined {
  const text = bytes.toString("latin1");
  return PLAIN_UTF_8.test(text) || OTHER_SCRIPT.test(text) ? undefined : "windows-1252";
}

/** UTF-8 that Western text would hardly hold by chance: an accented letter, a dash or quote, or two characters on end. */
const PLAIN_UTF_8 = /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]|([\xc2-\xef][\x80-\xbf]{1,2}){2}/;

/**
 * What to read a file as if it is not the UTF-8 that it should be. Old editors saved Latin-1 and did not say so. A file
 * that is UTF-8 but for a stray byte gets no fallback, and so an error, since any reading would garble part of it.
 */
export function fallbackEncoding(bytes: Buffer): string | undefined {
  return PLAIN_UTF_8.test(bytes.toString("latin1")) ? undefined : "windows-1252";
}

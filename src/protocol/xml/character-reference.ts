// Character references, read more tolerantly than XML allows: one odd character should not cost a message.
import { FORBIDDEN_CHARACTER } from "./escape.js";

const NUMERIC = /^#(?:x([0-9A-Fa-f]+)|([0-9]+))$/;
const LAST_CODE_POINT = 0x10ffff;
const ENTITIES = new Map(Object.entries({ lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" }));

/**
 * The character for what stands between `&` and `;`, or nothing if XML defines none. What XML forbids is U+FFFD.
 *
 * Axis 1 and Xalan write an emoji as its two surrogates, `&#xD83D;&#xDE00;`. Each is returned as it is, so that the two
 * join in the text. The caller then replaces any that stayed alone, with `toWellFormed`.
 */
export function referencedCharacter(reference: string): string | undefined {
  const named = ENTITIES.get(reference);
  if (named) return named;
  const [matched, hexadecimal, decimal] = NUMERIC.exec(reference) ?? [];
  if (!matched) return undefined;
  const code = hexadecimal ? parseInt(hexadecimal, 16) : Number(decimal);
  return code > LAST_CODE_POINT ? "\ufffd" : String.fromCodePoint(code).replace(FORBIDDEN_CHARACTER, "\ufffd");
}

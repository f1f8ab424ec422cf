// A table of the names that documents repeat. V8 compares and looks up a slice of a long string slowly, and a string
// from this table by its address.
import { intern } from "../../text/own-copy.js";
import { splitName, type Name } from "./tree.js";

const SLOTS = 2048;
const LONGEST = 80;

const IN_NAME = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w.:-]/.test(String.fromCharCode(code))));
const names: (Name | undefined)[] = Array.from({ length: SLOTS });

/** The name that starts here, if it is short and in ASCII. A name that takes another's slot replaces it. */
export function nameAt(xml: string, start: number): Name | undefined {
  let end = start;
  let hash = 0;
  for (let code; end < xml.length && (code = xml.charCodeAt(end)) < 128 && IN_NAME[code]; end++) {
    hash = (hash * 31 + code) & (SLOTS - 1);
  }
  const known = names[hash];
  if (known?.written.length === end - start && xml.startsWith(known.written, start)) return known;
  const { written, prefix, local } = splitName(xml.slice(start, end));
  if (!/^[A-Za-z_]/.test(written) || written.length > LONGEST) return undefined;
  return (names[hash] = { written: intern(written), prefix: intern(prefix), local: intern(local) });
}

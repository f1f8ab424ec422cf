// A table of the names that documents repeat. V8 compares and looks up a slice of a long string slowly, and a string
// from this table by its address.
import { intern } from "../../text/flat-copy.js";
import { splitName, type Name } from "./tree.js";

const SLOTS = 2048;
const LONGEST = 80;

export interface KnownName extends Name {
  readonly slot: number;
  /** The slot of the name that came next, the last time. Messages of one kind have their names in one order. */
  next: number;
  /** For a namespace's declaration, the last one that it declared. */
  namespace: string;
}

const IN_NAME = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w.:-]/.test(String.fromCharCode(code))));
const names: (KnownName | undefined)[] = Array.from({ length: SLOTS });
let last: Pick<KnownName, "next"> = { next: 0 };

/** Twice as quick as `startsWith`, which V8 turns into a loop over `charCodeAt`. */
export function standsAt(xml: string, at: number, text: string): boolean {
  return at + text.length <= xml.length && xml.endsWith(text, at + text.length);
}

function isInName(xml: string, at: number): boolean {
  return at < xml.length && IN_NAME[Math.min(xml.charCodeAt(at), 127)] === 1;
}

function search(xml: string, start: number): KnownName | undefined {
  let end = start;
  let slot = 0;
  for (; isInName(xml, end); end++) slot = (slot * 31 + xml.charCodeAt(end)) & (SLOTS - 1);
  const known = names[slot];
  if (known?.written.length === end - start && standsAt(xml, start, known.written)) return known;
  const { written, prefix, local } = splitName(xml.slice(start, end));
  if (!/^[A-Za-z_]/.test(written) || written.length > LONGEST) return undefined;
  const name = { written: intern(written), prefix: intern(prefix), local: intern(local), slot, next: 0, namespace: "" };
  return (names[slot] = name);
}

/** The name that starts here, if it is short and in ASCII. A name that takes another's slot replaces it. */
export function nameAt(xml: string, start: number): KnownName | undefined {
  const likely = names[last.next];
  if (likely && standsAt(xml, start, likely.written) && !isInName(xml, start + likely.written.length)) {
    return (last = likely);
  }
  const name = search(xml, start);
  if (name) [last.next, last] = [name.slot, name];
  return name;
}

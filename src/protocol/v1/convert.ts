// Converts messages between 1.0 and 2.0 by walking both tables: a field that both have is carried over.
import type { Complex, Type } from "../schema/table.js";
import { differences, type Patch } from "./differences.js";

export type Converter = (value: unknown) => unknown;
type Value = Record<string, unknown>;

const same: Converter = (value) => value;

function patchFor(from: Complex, to: Complex): Patch | undefined {
  const difference = differences.find(({ old }) => old === from || old === to);
  return difference?.old === from ? difference.up : difference?.down;
}

/** Prepares the conversion of one version's type to the other's, in either direction. */
export function converter(from: Type, to: Type): Converter {
  if (from === to || from.kind !== "complex" || to.kind !== "complex") return same;

  // A 1.0 `register` or `deregister` is the bare value that 2.0 wraps.
  const wrapper = Object.entries(to.fields).find(([, { type }]) => type.kind === "complex" && type.name === from.name);
  if (wrapper) {
    const convert = converter(from, wrapper[1].type);
    return (value) => ({ [wrapper[0]]: convert(value) });
  }
  const wrapped = Object.entries(from.fields).find(([, { type }]) => type.kind === "complex" && type.name === to.name);
  if (wrapped) {
    const convert = converter(wrapped[1].type, to);
    return (value) => convert((value as Value)[wrapped[0]]);
  }

  const patch = patchFor(from, to);
  const shared = Object.entries(to.fields).flatMap(([name, { type, list }]) => {
    const source = from.fields[name];
    if (!source) return [];
    const convert = converter(source.type, type);
    return [
      { name, convert: list && convert !== same ? (items: unknown) => (items as unknown[]).map(convert) : convert },
    ];
  });
  return (value) => {
    if (value === undefined || value === null) return undefined;
    const result: Value = {};
    for (const { name, convert } of shared) {
      const member = (value as Value)[name];
      if (member !== undefined && member !== null) result[name] = convert(member);
    }
    if (!patch) return result;
    const changes = patch(value as never);
    return changes && Object.assign(result, changes);
  };
}

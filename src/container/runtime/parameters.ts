import type { ParameterValue, ParameterValues } from "../../portlet/index.js";
import type { ParameterMap } from "../invocation.js";

export const NO_PARAMETERS: ParameterMap = new Map();

/** A copy that the portlet may change. Where maps share a name, the values of the earlier one come first. */
export function mergeParameters(...maps: (ParameterMap | undefined)[]): Map<string, string[]> {
  const merged = new Map<string, string[]>();
  for (const map of maps) {
    for (const [name, values] of map ?? [])
      if (values.length) merged.set(name, (merged.get(name) ?? []).concat(values));
  }
  return merged;
}

export function toValues(value: ParameterValue): string[] {
  if (typeof value === "string") return [value];
  if (value === null || value === undefined) return [];
  return Array.isArray(value) ? value.map(String) : [String(value)];
}

export function entriesOf(parameters: ParameterValues): Iterable<[string, ParameterValue]> {
  return parameters instanceof Map ? parameters : Object.entries(parameters);
}

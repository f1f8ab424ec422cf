/** As `JSON.stringify` for plain data, but deaf to `toJSON`, which old libraries add to every array or object. */
export function toJson(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item) => toJson(item)).join()}]`;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return `{${entries.map(([key, item]) => `${toJson(key)}:${toJson(item)}`).join()}}`;
}

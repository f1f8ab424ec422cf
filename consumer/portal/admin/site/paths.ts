// Reads and writes settings as they are written in a file, by paths such as "basic.password".

export type Written = Record<string, unknown>;
export type Path = readonly string[];

export const isWritten = (value: unknown): value is Written =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function valueAt(settings: unknown, path: Path): unknown {
  return path.reduce(
    (value, key) => (isWritten(value) && Object.hasOwn(value, key) ? value[key] : undefined),
    settings,
  );
}

/** A copy with one value replaced. `undefined` removes it, and any group that it leaves empty. */
export function withValue(settings: Written, [key, ...rest]: Path, value: unknown): Written {
  const present = valueAt(settings, [key!]);
  const next = rest.length ? withValue(isWritten(present) ? present : {}, rest, value) : value;
  const copy = { ...settings, [key!]: next };
  if (next === undefined || (isWritten(next) && Object.keys(next).length === 0)) delete copy[key!];
  return copy;
}

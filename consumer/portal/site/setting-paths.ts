// Reads and writes settings as they are written in a file, by paths such as "basic.password".

/** Settings before they are checked and their defaults are filled in. */
export type WrittenSettings = Record<string, unknown>;
export type NamedSettings = WrittenSettings & { name: string };
export type SettingPath = readonly string[];

export const isSettingsGroup = (value: unknown): value is WrittenSettings =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function valueAt(settings: unknown, path: SettingPath): unknown {
  return path.reduce(
    (value, key) => (isSettingsGroup(value) && Object.hasOwn(value, key) ? value[key] : undefined),
    settings,
  );
}

/** A copy with one value replaced. `undefined` removes it, and any group that it leaves empty. */
export function withValue(settings: WrittenSettings, [key, ...rest]: SettingPath, value: unknown): WrittenSettings {
  const present = valueAt(settings, [key!]);
  const next = rest.length ? withValue(isSettingsGroup(present) ? present : {}, rest, value) : value;
  const copy = { ...settings, [key!]: next };
  if (next === undefined || (isSettingsGroup(next) && Object.keys(next).length === 0)) delete copy[key!];
  return copy;
}

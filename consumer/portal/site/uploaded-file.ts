// Makes a file from the browser fit to import. Unlike `wsrp import`, it may not read the server's variables or files.
import type { SettingsFile } from "../../../src/settings/file.js";
import { PortalError } from "../text/index.js";
import { isPem, PEM_PATHS } from "./secrets.js";
import { isSettingsGroup, valueAt, withValue, type SettingPath, type WrittenSettings } from "./setting-paths.js";
import type { Snapshot } from "./snapshot.js";

/** A secret that the file leaves out and the portal does not have. */
export interface WantedSecret {
  producer: string;
  path: SettingPath;
  isPem: boolean;
}

const FILE_PATHS = [...PEM_PATHS, ["wsSecurity", "signature", "pkcs12"]];

/** Wherever a setting says `{ env: NAME }`. The names of roles are keys too, and one may be `env`. */
function variablesIn(settings: WrittenSettings, above: SettingPath = []): SettingPath[] {
  return Object.entries(settings).flatMap(([key, value]) => {
    const path = [...above, key];
    if (!isSettingsGroup(value) || path.join() === "userCategories") return [];
    const isVariable = typeof value.env === "string" && path.join() !== "registration,properties";
    return isVariable ? [path] : variablesIn(value, path);
  });
}

/** Each variable gives way to the value that the portal has for that setting, or else to what `ask` gives. */
export function withoutServerNames(
  { values, locate }: SettingsFile,
  snapshot: Snapshot,
  ask: (wanted: WantedSecret) => string | undefined,
): WrittenSettings {
  if (!Array.isArray(values.producers)) return values;
  const producers = values.producers.map((given: unknown, index) => {
    if (!isSettingsGroup(given)) return given;
    const name = String(given.name);
    const known = snapshot.producers.get(name);
    // The import skips what the configuration file manages, so its secrets are not wanted.
    if (known && !known.stored) return { name, wsdl: given.wsdl };
    const producer = variablesIn(given).reduce((written, path) => {
      const wanted = { producer: name, path, isPem: PEM_PATHS.some((one) => one.join() === path.join()) };
      return withValue(written, path, valueAt(known?.stored?.written, path) ?? ask(wanted) ?? "");
    }, given);
    for (const path of FILE_PATHS) {
      const value = valueAt(producer, path);
      if (!value || (typeof value === "string" && isPem(value) && PEM_PATHS.includes(path))) continue;
      throw new PortalError("transfer.namesFile", {
        values: { where: `${locate(["producers", index, ...path])}: ${path.join(".")}` },
      });
    }
    return producer;
  });
  return { ...values, producers };
}

// Which of a producer's settings are secrets, and which could name a file.
import { isSettingsGroup, valueAt, withValue, type SettingPath, type WrittenSettings } from "./setting-paths.js";

const split = (...paths: string[]): SettingPath[] => paths.map((path) => path.split("."));

const ALWAYS_SECRET = split(
  ...["basic.password", "tls.key", "tls.passphrase", "registration.handle", "registration.state"],
  ...["wsSecurity.password", "wsSecurity.signature.key", "wsSecurity.signature.passphrase"],
);

/** A configuration file may give these as paths. What is stored holds their text. */
export const PEM_PATHS = split(
  ...["tls.ca", "tls.certificate", "tls.key"],
  ...["wsSecurity.signature.certificate", "wsSecurity.signature.key", "wsSecurity.producerCertificate"],
);

export const isPem = (text: string): boolean => /-----BEGIN [A-Z0-9 ]+-----/.test(text);

/** WSRP does not mark a registration property as secret, so its local name has to tell. */
export const isSecretProperty = (name: string): boolean =>
  /pass|pwd|secret|key|token|credential|licen[cs]e/i.test(name.replace(/^\{.*\}/, ""));

/** The paths of the secrets that these settings hold. */
export function secretPaths(settings: WrittenSettings): SettingPath[] {
  const properties = valueAt(settings, ["registration", "properties"]);
  const names = Object.keys(isSettingsGroup(properties) ? properties : {}).filter(isSecretProperty);
  const proxy = typeof settings.proxy === "string" && !settings.proxy.includes("@") ? [] : [["proxy"]];
  return [...ALWAYS_SECRET, ...proxy, ...names.map((name) => ["registration", "properties", name])].filter(
    (path) => valueAt(settings, path) !== undefined,
  );
}

export type Secrets = [SettingPath, unknown][];

export function takeSecrets(settings: WrittenSettings): { plain: WrittenSettings; secrets: Secrets } {
  const paths = secretPaths(settings);
  return {
    plain: paths.reduce((rest, path) => withValue(rest, path, undefined), settings),
    secrets: paths.map((path) => [path, valueAt(settings, path)]),
  };
}

/** The secrets of `after` that differ from those of `before`. One that is gone has the value `undefined`. */
export function changedSecrets(before: WrittenSettings, after: WrittenSettings): Secrets {
  const paths = new Map([...secretPaths(before), ...secretPaths(after)].map((path) => [JSON.stringify(path), path]));
  return [...paths.values()]
    .filter((path) => valueAt(before, path) !== valueAt(after, path))
    .map((path) => [path, valueAt(after, path)]);
}

export const withSecrets = (plain: WrittenSettings, secrets: Secrets): WrittenSettings =>
  secrets.reduce((settings, [path, value]) => withValue(settings, path, value), plain);

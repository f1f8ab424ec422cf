// The settings of `wsrp probe`: a producer's entry in a file, with the flags laid over it.
import { dirname, resolve } from "node:path";
import { producerSettings, type ProducerSettings } from "../../consumer/page/model/index.js";
import { parseSettings } from "../../src/settings/parse.js";
import { UserError } from "../../src/user-error.js";
import { readSettingsFile } from "../../src/settings/file.js";

export interface ProbeFlags {
  json?: boolean;
  config?: string;
  producer?: string;
  user?: string;
  ca?: string;
  certificate?: string;
  key?: string;
  proxy?: string;
  property?: string[];
  handle?: string;
  portlet?: string[];
  timeout?: string;
  follow?: boolean;
}

type Values = Record<string, unknown>;
type Path = readonly PropertyKey[];
type Override = [source: string, path: string[], value: unknown];

/** One producer's credentials must not go to another, so an entry is taken only by its name or its own WSDL. */
async function entryIn(
  fileName: string,
  wsdl?: string,
  name?: string,
): Promise<{ entry: Values; locate(path: Path): string }> {
  const { values, locate } = await readSettingsFile(fileName);
  if (!("producers" in values)) return { entry: values, locate };
  const entries = Array.isArray(values.producers) ? (values.producers as (Values | undefined)[]) : [];
  const index = entries.findIndex((entry) =>
    name ? entry?.name === name : wsdl ? entry?.wsdl === wsdl : entries.length === 1,
  );
  if (index >= 0) return { entry: { ...entries[index] }, locate: (path) => locate(["producers", index, ...path]) };
  throw new UserError(
    `${fileName}: choose a producer with --producer; it has ${entries.map((entry) => entry?.name).join(", ") || "none"}`,
  );
}

function splitAt(text: string, separator: string): [string, string | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

function overridesOf(wsdl: string | undefined, flags: ProbeFlags): Override[] {
  const [username, password = { env: "WSRP_PROBE_PASSWORD" }] = splitAt(flags.user ?? "", ":");
  const properties = (flags.property ?? []).map((pair): Override => {
    const [name, value] = splitAt(pair, "=");
    if (!name || value === undefined) throw new UserError("--property: expected NAME=VALUE");
    return ["--property", ["registration", "properties", name], value];
  });
  const files = (["ca", "certificate", "key"] as const).map((key): Override => [
    `--${key}`,
    ["tls", key],
    flags[key] && resolve(flags[key]),
  ]);
  const overrides: Override[] = [
    ["the WSDL's URL", ["wsdl"], wsdl],
    ["--user", ["basic"], flags.user && { username, password }],
    ["--proxy", ["proxy"], flags.proxy],
    ["--timeout", ["timeoutSeconds"], flags.timeout],
    ["--handle", ["registration", "handle"], flags.handle],
    ...files,
    ...properties,
  ];
  return overrides.filter(([, , value]) => value !== undefined);
}

export async function loadProbeSettings(
  wsdl: string | undefined,
  flags: ProbeFlags,
): Promise<{ settings: ProducerSettings; baseFolder: string }> {
  if (flags.producer && !flags.config) throw new UserError("--producer needs --config");
  const file = flags.config ? await entryIn(flags.config, wsdl, flags.producer) : undefined;
  const values: Values = { name: "probe", ...file?.entry };
  const overrides = overridesOf(wsdl, flags);
  for (const [, path, value] of overrides) {
    let holder = values;
    for (const key of path.slice(0, -1)) holder = holder[key] = { ...(holder[key] as Values) };
    holder[path.at(-1)!] = value;
  }
  if (values.wsdl === undefined)
    throw new UserError('give the URL of a WSDL, as in wsrp probe "http://127.0.0.1:3001/portlets?WSDL"');
  const sourceOf = (path: Path): string =>
    overrides.find(([, own]) => own.every((key, i) => i >= path.length || key === path[i]))?.[0] ??
    file?.locate(path) ??
    "";
  return {
    settings: parseSettings(producerSettings, values, sourceOf),
    baseFolder: flags.config ? dirname(resolve(flags.config)) : process.cwd(),
  };
}

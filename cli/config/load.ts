// Settings come from flags, else the environment, else the file.
import { dirname, resolve } from "node:path";
import { z } from "zod";
import { readSettingsFile } from "../../src/settings/file.js";
import { parseSettings } from "../../src/settings/parse.js";
import { settingKeys } from "../../src/settings/walk.js";
import type { StoreLocation } from "../../src/store/store.js";
import { UserError } from "../../src/user-error.js";
import type { ServerFlags, StoreFlags } from "./flags.js";
import {
  DEFAULT_PORTS,
  defaultDataFolder,
  serverShape,
  type ServerKind,
  type ServerSettings,
} from "./server-settings.js";

export interface LoadedSettings<Own> {
  kind: ServerKind;
  /** The producer's or the portal's own. */
  own: Own;
  /** With its paths made absolute. */
  server: ServerSettings & { port: number };
  /** The folder of the file, else the working folder. */
  baseFolder: string;
}

type Values = Record<string, unknown>;

interface Override {
  path: string[];
  value: unknown;
  source: string;
}

const isValues = (value: unknown): value is Values =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const words = (key: string): string[] => key.split(/(?=[A-Z])/);

function fromEnvironment(schema: z.ZodType, environment: NodeJS.ProcessEnv): Override[] {
  return settingKeys(schema).flatMap(({ path }) => {
    const source = ["WSRP", ...path.flatMap(words)].join("_").toUpperCase();
    const value = environment[source];
    return value && !path.includes("[]") ? [{ path, value, source }] : [];
  });
}

function fromFlags({ port, host, publicUrl, data, database, logLevel }: ServerFlags): Override[] {
  return Object.entries({ port, host, publicUrl, data, database, "log.level": logLevel })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({
      path: key.split("."),
      value,
      source: `--${words(key).join("-").replace(".", "-").toLowerCase()}`,
    }));
}

function applyOverrides(values: Values, overrides: Override[]): void {
  // A store named at one level replaces the one below it, whichever kind that was.
  if (overrides.some(({ path }) => path[0] === "data" || path[0] === "database"))
    values.data = values.database = undefined;
  for (const { path, value } of overrides) {
    let holder = values;
    for (const key of path.slice(0, -1)) holder = holder[key] = isValues(holder[key]) ? holder[key] : {};
    holder[path.at(-1)!] = path[0] === "data" ? resolve(String(value)) : value;
  }
}

/** Lays the environment and the flags over the file, and checks the result. `data` comes back absolute. */
async function readLayers(
  schema: z.ZodObject,
  flags: ServerFlags,
  adjust?: (values: Values) => void,
): Promise<{ values: Values & StoreLocation; fileName: string | undefined; baseFolder: string }> {
  const environment = flags.ignoreEnvironment ? {} : process.env;
  const fileName = flags.config ?? (environment.WSRP_CONFIG || undefined);
  const file = fileName === undefined ? undefined : await readSettingsFile(fileName);
  const baseFolder = fileName === undefined ? process.cwd() : dirname(resolve(fileName));
  const given = file?.values ?? {};
  const layers = [fromEnvironment(schema, environment), fromFlags(flags)];
  for (const overrides of layers) applyOverrides(given, overrides);
  adjust?.(given);

  const sourceOf = (path: readonly PropertyKey[]): string =>
    layers.flat().findLast((override) => override.path.join() === path.join())?.source ??
    file?.locate(path) ??
    "settings";
  const values: Values & StoreLocation = parseSettings(schema, given, sourceOf);
  if (values.data && values.database) throw new UserError(`${sourceOf(["database"])}: give data or database, not both`);
  if (values.data) values.data = resolve(baseFolder, values.data);
  return { values, fileName, baseFolder };
}

/** `adjust` lets a command add what its arguments say, before the settings are checked. */
export async function loadSettings<Own extends z.ZodObject>(
  kind: ServerKind,
  ownSchema: Own,
  flags: ServerFlags,
  adjust?: (values: Values) => void,
): Promise<LoadedSettings<z.output<Own>>> {
  const { values, baseFolder } = await readLayers(ownSchema.safeExtend(serverShape as never), flags, adjust);
  const entries = Object.entries(values);
  const server = Object.fromEntries(entries.filter(([key]) => key in serverShape)) as ServerSettings;
  const own = Object.fromEntries(entries.filter(([key]) => !(key in serverShape))) as z.output<Own>;
  const data = server.database ? undefined : (server.data ?? resolve(defaultDataFolder(kind)));
  return { kind, own, server: { ...server, data, port: server.port ?? DEFAULT_PORTS[kind] }, baseFolder };
}

/** For the commands that serve a producer and a portal alike, and so have no default folder. */
export async function loadStoreLocation(flags: StoreFlags): Promise<StoreLocation> {
  const schema = z.object({ data: serverShape.data, database: serverShape.database });
  const { values, fileName } = await readLayers(schema, flags);
  if (values.data || values.database) return values;
  throw new UserError(
    fileName
      ? `${fileName} names no store; add --data .wsrp/portal or --data .wsrp/producer`
      : "name the store, as in --data .wsrp/portal",
  );
}

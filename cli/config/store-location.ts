// Finds a store for the commands that serve a producer and a portal alike, and so have no default folder.
import { dirname, resolve } from "node:path";
import { z } from "zod";
import { parseSettings } from "../../src/settings/parse.js";
import type { StoreLocation } from "../../src/store/store.js";
import { UserError } from "../../src/user-error.js";
import { readSettingsFile } from "./file.js";
import type { StoreFlags } from "./flags.js";
import { serverShape } from "./server-settings.js";

const storeKeys = z.object({ data: serverShape.data, database: serverShape.database });

async function fromFile(name: string): Promise<StoreLocation> {
  const file = await readSettingsFile(name);
  const { data, database } = parseSettings(storeKeys, file.values, file.locate);
  if (!data && !database)
    throw new UserError(`${name} names no store; add --data .wsrp/portal or --data .wsrp/producer`);
  return { data: data && resolve(dirname(name), data), database };
}

/** From the flags, else the environment, else the file. */
export async function storeLocation({ config, data, database }: StoreFlags): Promise<StoreLocation> {
  if (data || database) return { data, database };
  const { WSRP_DATA, WSRP_DATABASE, WSRP_CONFIG } = process.env;
  if (WSRP_DATA || WSRP_DATABASE) return { data: WSRP_DATA || undefined, database: WSRP_DATABASE || undefined };
  const file = config ?? WSRP_CONFIG;
  if (file) return fromFile(file);
  throw new UserError("name the store, as in --data .wsrp/portal");
}

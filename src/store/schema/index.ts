import type { Kysely } from "kysely";
import { table, type Row, type Table } from "../table.js";
import { consumerTables } from "./consumer.js";
import { portalTables } from "./portal.js";
import { producerTables } from "./producer.js";

const declared = {
  signing_keys: table({ name: "text", value: "blob" }, { primaryKey: ["name"] }),
  ...producerTables,
  ...consumerTables,
  ...portalTables,
};

/** Every table of the current format. Changing one after a release needs a step in `../migrations.ts`. */
export const tables: Record<string, Table> = declared;

export type Tables = { [Name in keyof typeof declared]: Row<(typeof declared)[Name]> };

/** A connection or a transaction. */
export type Database = Kysely<Tables>;

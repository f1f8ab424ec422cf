// Reads by key. On PostgreSQL a statement costs far more than a row, so all the reads of one turn of the event loop
// go as one, whichever requests and tables they are for. It is sent after each of them was asked, so none is stale.
import { CompiledQuery } from "kysely";
import { nextTurn } from "../next-turn.js";
import type { Database } from "./schema/index.js";

/** Gives the rows that have these values in the key columns. Callers may share the rows, and must not change them. */
export type Lookup<Row> = (...key: string[]) => Promise<Row[]>;

export interface LookupSource {
  /** A `select` without parameters. */
  sql: string;
  keys: readonly string[];
  /** The columns that hold bytes. */
  blobs: readonly string[];
}

type AnyRow = Record<string, unknown>;
/** The keys that are asked of one source, by their JSON, each with the list that its rows go into. */
type Asked = Map<string, { key: string[]; rows: AnyRow[] }>;

const MOST_KEYS = 500;

export function separateLookup(db: Database, { sql, keys }: LookupSource): Lookup<AnyRow> {
  const text = `select * from (${sql}) t where ${keys.map((key) => `t."${key}" = ?`).join(" and ") || "true"}`;
  return async (...key) => (await db.executeQuery<AnyRow>(CompiledQuery.raw(text, key))).rows;
}

class Batch {
  size = 0;
  readonly sources = new Map<LookupSource, Asked>();

  add(source: LookupSource, key: string[]): AnyRow[] {
    let asked = this.sources.get(source);
    if (!asked) this.sources.set(source, (asked = new Map() as Asked));
    const name = JSON.stringify(key);
    let entry = asked.get(name);
    if (!entry) {
      asked.set(name, (entry = { key, rows: [] }));
      this.size++;
    }
    return entry.rows;
  }

  async send(db: Database): Promise<void> {
    const parts = [...this.sources].map(([source, asked]) => ({ ...source, entries: [...asked.values()] }));
    const values: string[][] = [];
    const selects = parts.map(({ sql, keys, entries }, part) => {
      if (keys.length === 0) return `select ${part} as part, 1 as entry, row_to_json(t) as row from (${sql}) t`;
      const lists = keys.map((_, i) => `$${values.push(entries.map(({ key }) => key[i]!))}::text[]`);
      const columns = keys.map((key) => `"${key}"`).join();
      return (
        `select ${part} as part, k.entry, row_to_json(t) as row from unnest(${lists.join()}) ` +
        `with ordinality k(${columns}, entry) join (${sql}) t using (${columns})`
      );
    });
    const query = CompiledQuery.raw(selects.join(" union all "), values);
    const { rows } = await db.executeQuery<{ part: number; entry: number; row: AnyRow }>(query);
    for (const { part, entry, row } of rows) {
      const { blobs, entries } = parts[part]!;
      // In JSON, bytes are `\x` and hexadecimal digits.
      for (const blob of blobs) row[blob] &&= Buffer.from((row[blob] as string).slice(2), "hex");
      entries[entry - 1]!.rows.push(row);
    }
  }
}

export class BatchedLookups {
  readonly #db: Database;
  #open: { batch: Batch; answered: Promise<void> } | undefined;

  constructor(db: Database) {
    this.#db = db;
  }

  async find(source: LookupSource, key: string[]): Promise<AnyRow[]> {
    // No stored text has a NUL, and asking for one would fail the reads of others too.
    if (key.some((value) => value.includes("\0"))) return [];
    if (!this.#open || this.#open.batch.size >= MOST_KEYS) {
      const batch = new Batch();
      this.#open = { batch, answered: this.#sendSoon(batch) };
    }
    const { batch, answered } = this.#open;
    const rows = batch.add(source, key);
    await answered;
    return rows;
  }

  async #sendSoon(batch: Batch): Promise<void> {
    await nextTurn();
    if (this.#open?.batch === batch) this.#open = undefined;
    await batch.send(this.#db);
  }
}

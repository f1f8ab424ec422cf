// Changing one account within a transaction, so that its revision and its history stay true.
import { isDeepStrictEqual } from "node:util";
import { sql } from "kysely";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import { Conflict, type HistoryWriter } from "../history/index.js";
import { accountOf, recordedAccount } from "./account.js";

type Row = Tables["portal_accounts"];

/** Reads by a write that changes nothing, which both databases take as a lock on the row. */
export async function lockAccount(db: Database, id: string, from?: number): Promise<Row> {
  const locking = db
    .updateTable("portal_accounts")
    .set({ revision: sql`revision` })
    .where("id", "=", id);
  const row = await locking.returningAll().executeTakeFirst();
  if (!row || (from !== undefined && from !== (row.revision ?? 0))) throw new Conflict();
  return row;
}

/** A write that changes nothing to be seen makes no revision, and so spoils nobody's open form. */
export async function updateAccount(
  db: Database,
  history: HistoryWriter,
  old: Row,
  columns: Partial<Row>,
): Promise<Row> {
  const before = recordedAccount(accountOf(old));
  const { settings } = recordedAccount(accountOf({ ...old, ...columns }));
  const secrets = columns.password ? ["password"] : [];
  const changed = secrets.length > 0 || !isDeepStrictEqual(before.settings, settings);
  const revision = before.revision + Number(changed);
  await db
    .updateTable("portal_accounts")
    .set({ ...columns, revision })
    .where("id", "=", old.id)
    .execute();
  const after = { revision, settings };
  if (changed)
    await history.record({
      kind: "account",
      subject: old.id,
      name: old.name,
      action: "changed",
      before,
      after,
      secrets,
    });
  return { ...old, ...columns, revision };
}

// The outcomes in the database. Each instance writes only rows of its own, so no write waits for another.
import { randomUUID } from "node:crypto";
import type { Database } from "../../../src/store/schema/index.js";
import { KEEP_MS, type Run, type WindowRuns } from "./condition.js";

const ROWS_READ = 10_000;

const latest = (runs: Run[]): number | null => (runs.length ? Math.max(...runs.map(({ last }) => last)) : null);

export class OutcomeTable {
  readonly #instance = randomUUID();

  constructor(private readonly db: Database) {}

  /** In one statement. */
  async write(windows: readonly WindowRuns[]): Promise<void> {
    const rows = windows.map(({ page, id, producer, portlet, runs }) => ({
      page,
      window_id: id,
      instance: this.#instance,
      producer,
      portlet,
      runs: JSON.stringify(runs),
      failed_at: latest(runs.filter(({ reason }) => reason)),
      seen_at: latest(runs)!,
    }));
    await this.db
      .insertInto("portal_outcomes")
      .values(rows)
      .onConflict((conflict) =>
        conflict.columns(["page", "window_id", "instance"]).doUpdateSet((row) => ({
          producer: row.ref("excluded.producer"),
          portlet: row.ref("excluded.portlet"),
          runs: row.ref("excluded.runs"),
          failed_at: row.ref("excluded.failed_at"),
          seen_at: row.ref("excluded.seen_at"),
        })),
      )
      .execute();
  }

  /** When windows last failed on other instances, the earliest first. Earlier runs of this server count as others. */
  async failuresElsewhere(since: number): Promise<[key: string, at: number][]> {
    const rows = await this.db
      .selectFrom("portal_outcomes")
      .select(["page", "window_id", "failed_at"])
      .where("failed_at", ">", since)
      .where("instance", "!=", this.#instance)
      .orderBy("failed_at", "desc")
      .limit(ROWS_READ)
      .execute();
    return rows.reverse().map((row) => [`${row.page}/${row.window_id}`, row.failed_at!]);
  }

  /** What other instances have seen: of every window, or of those that have failed on any instance. */
  async readOthers(which: "all" | "failed", now: number): Promise<WindowRuns[]> {
    const since = now - KEEP_MS;
    const failed = this.db
      .selectFrom("portal_outcomes")
      .select(["page", "window_id"])
      .where("failed_at", ">", since)
      .$asTuple("page", "window_id");
    const rows = await this.db
      .selectFrom("portal_outcomes")
      .selectAll()
      .where("seen_at", ">", since)
      .where("instance", "!=", this.#instance)
      .$if(which === "failed", (query) => query.where((row) => row(row.refTuple("page", "window_id"), "in", failed)))
      .orderBy("seen_at", "desc")
      .limit(ROWS_READ)
      .execute();
    return rows.map(({ page, window_id: id, producer, portlet, runs }) => {
      return { page, id, producer, portlet, runs: JSON.parse(runs) as Run[] };
    });
  }

  async sweep(now: number): Promise<void> {
    await this.db
      .deleteFrom("portal_outcomes")
      .where("seen_at", "<", now - KEEP_MS)
      .execute();
  }
}

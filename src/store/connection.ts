import type { Dialect } from "./migrations.js";
import type { Database } from "./schema/index.js";

/** What differs between SQLite and PostgreSQL. */
export interface Connection {
  db: Database;
  dialect: Dialect;
  /** A number that changes when another process writes. Absent where that cannot be known without a query. */
  outsideWrites?: () => number;
  /** Runs `work` while no other instance runs work under the same name. */
  lock<T>(name: string, work: () => Promise<T>): Promise<T>;
  /** Rejects unless the database answers, and is not known to refuse writes. */
  ping(): Promise<void>;
  close(): Promise<void>;
}

import { raceTimer } from "../race-timer.js";
import { codeOf, messageOf } from "../user-error.js";

/** The database could not be connected to, or gave no answer in time. */
export class DatabaseUnreachableError extends Error {
  override name = "DatabaseUnreachableError";
}

/** The database has not answered for some seconds. What was waiting for it goes on, and may yet succeed. */
export class DatabaseSilentError extends DatabaseUnreachableError {
  override name = "DatabaseSilentError";
}

const FULL = /^(SQLITE_FULL|53100)$/;
const UNWRITABLE = /^SQLITE_(IOERR|READONLY|CANTOPEN)/;
const BUSY = /^(SQLITE_BUSY|57014$|55P03$|53[234]00$)/;
// PostgreSQL's classes for connection errors and shutdown, a database that is closed or gone, and socket errors.
const LOST = /^(08...|57P0.|55000|3D000|ECONN(REFUSED|RESET)|EPIPE|ETIMEDOUT|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN)$/;
// `pg` gives these no code.
const LOST_MESSAGE = /^(Connection terminated|Client .* not queryable)/;

/** What PostgreSQL says to a write on a standby, as the old primary is after a failover. */
export const READ_ONLY = "25006";

export const isConnectionLoss = (error: unknown): boolean =>
  error instanceof DatabaseUnreachableError || LOST.test(codeOf(error) ?? "") || LOST_MESSAGE.test(messageOf(error));

export const isDamage = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error) ?? "");

/** For an error from a query: why the database cannot be used just now, in words fit for a caller. */
export function storeOutage(error: unknown): string | undefined {
  const code = codeOf(error) ?? "";
  if (FULL.test(code)) return "the database's disk is full";
  if (UNWRITABLE.test(code)) return "the database cannot be written; its disk may be full or read-only";
  if (code === READ_ONLY) return "the database is read-only";
  if (BUSY.test(code)) return "the database is busy";
  if (isDamage(error)) return "the database is damaged";
  return isConnectionLoss(error) ? "the database cannot be reached" : undefined;
}

export function isUniqueViolation(error: unknown): boolean {
  return /^(23505|SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY))$/.test(codeOf(error) ?? "");
}

/** Stops waiting for the database after `ms`, as for an outage. The work itself goes on. */
export function withinDeadline<T>(work: Promise<T>, ms: number): Promise<T> {
  return raceTimer(work, ms, () => new DatabaseUnreachableError(`the database gave no answer in ${Math.round(ms)} ms`));
}

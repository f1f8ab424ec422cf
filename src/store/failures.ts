import { codeOf, messageOf } from "../user-error.js";

const FULL = /^(SQLITE_FULL|53100)$/;
const UNWRITABLE = /^SQLITE_(IOERR|READONLY|CANTOPEN)/;
const BUSY = /^(SQLITE_BUSY|57014$|53300$)/;
// PostgreSQL's classes for connection errors and shutdown, a database that is closed or gone, and socket errors.
const LOST = /^(08...|57P0[1-3]|55000|3D000|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN)$/;
// `pg` gives these no code.
const LOST_MESSAGE = /^(Connection terminated|timeout exceeded when trying|Query read timeout|Client .* not queryable)/;

/** For an error from a query: why the database cannot be used just now, in words fit for a caller. */
export function storeOutage(error: unknown): string | undefined {
  const code = codeOf(error) ?? "";
  if (FULL.test(code)) return "the database's disk is full";
  if (UNWRITABLE.test(code)) return "the database cannot be written; its disk may be full or read-only";
  if (BUSY.test(code)) return "the database is busy";
  return LOST.test(code) || LOST_MESSAGE.test(messageOf(error)) ? "the database cannot be reached" : undefined;
}

export function isUniqueViolation(error: unknown): boolean {
  return /^(23505|SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY))$/.test(codeOf(error) ?? "");
}

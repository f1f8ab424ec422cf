// better-sqlite3 13 ships its binaries, but crashes Node 20. Version 12 is built for one release of Node, and aborts
// Node 24. Both are installed and their API is the same, so the running Node decides.
import { createRequire } from "node:module";
import type Sqlite from "better-sqlite3";
import { messageOf, UserError } from "../user-error.js";

export type SqliteFile = Sqlite.Database;

const require = createRequire(import.meta.url);

/** Version 13 needs this version of Node-API, which came with Node 22.14. */
const NODE_API = 10;

export function openSqlite(path: string, options?: Sqlite.Options): SqliteFile {
  const hasBinaries = Number(process.versions.napi) >= NODE_API;
  try {
    const Driver = (hasBinaries ? require("better-sqlite3-13") : require("better-sqlite3")) as typeof Sqlite;
    return new Driver(path, options);
  } catch (error) {
    const message = messageOf(error);
    if (hasBinaries || !/Cannot find module|bindings file|NODE_MODULE_VERSION|self-register/.test(message)) throw error;
    throw new UserError(
      `better-sqlite3 is not built for Node ${process.versions.node}. Use Node 22.14 or later, which needs no build; ` +
        'or run "npm install" and "npm rebuild better-sqlite3" with this Node, which may need Python and a C++ compiler',
    );
  }
}

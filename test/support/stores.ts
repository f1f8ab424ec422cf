import { randomBytes } from "node:crypto";
import pg from "pg";
import { openStore } from "../../src/store/store.js";
import { onCleanup } from "./cleanup.js";
import { tempFolder } from "./folders.js";
import { describeWith } from "./needs.js";

export async function administerPostgres(statement) {
  const client = new pg.Client(process.env.WSRP_TEST_POSTGRES);
  await client.connect();
  try {
    return await client.query(statement);
  } finally {
    await client.end();
  }
}

/** The URL of a new, empty PostgreSQL database. */
export async function tempDatabase() {
  const name = `wsrp_test_${randomBytes(6).toString("hex")}`;
  await administerPostgres(`create database ${name}`);
  onCleanup(() => administerPostgres(`drop database ${name} with (force)`));
  const url = new URL(process.env.WSRP_TEST_POSTGRES);
  url.pathname = name;
  return url.href;
}

export const storeFlags = ({ data, database }) => (data ? ["--data", data] : ["--database", database]);

export async function tempStore(location = { data: tempFolder() }) {
  const store = await openStore(location);
  onCleanup(() => store.close());
  return store;
}

/** One suite for both databases. `body` gets a function that makes the location of a new, empty store. */
export function describeEachDatabase(title, body) {
  describe(`${title} (SQLite)`, () => body(async () => ({ data: tempFolder() })));
  describeWith(["postgres"], `${title} (PostgreSQL)`, () =>
    body(async () => ({ database: await tempDatabase(), secretKey: "a key that only the tests use" })),
  );
}

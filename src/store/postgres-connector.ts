import pg from "pg";
import type { Log } from "../observe/log.js";
import { codeOf, messageOf } from "../user-error.js";
import { isConnectionLoss } from "./failures.js";
import { waysToConnect, type WayToConnect } from "./postgres-tls.js";

export const CONNECT_TIMEOUT_MS = 5000;
const STATEMENT_TIMEOUT_MS = 30_000;

/** `pg_hba.conf` has no line for this way of connecting. */
const NOT_ADMITTED = "28000";

/** Whether connecting with more or less TLS could end differently. */
export const dependsOnTls = (error: unknown): boolean =>
  error instanceof pg.DatabaseError
    ? codeOf(error) === NOT_ADMITTED || /SSL/.test(error.message)
    : !isConnectionLoss(error) && !/timeout|SASL/.test(messageOf(error));

/** Opens connections to one URL, and remembers which of the ways that its `sslmode` allows is the one that works. */
export class Connector {
  /** After this long the server cancels a statement. */
  readonly statementTimeoutMs: number;
  /** After this long we give up a connection that has not even said that. */
  readonly queryTimeoutMs: number;
  readonly #log: Log;
  #ways: WayToConnect[];
  #chosen: WayToConnect | undefined;
  #choosing: Promise<void> | undefined;

  constructor(url: string, log: Log) {
    const parameters = new URLSearchParams(/\?(.*)/s.exec(url)?.[1]);
    const given = (name: string): number | undefined => parseInt(parameters.get(name) ?? "") || undefined;
    this.statementTimeoutMs = given("statement_timeout") ?? STATEMENT_TIMEOUT_MS;
    this.queryTimeoutMs = given("query_timeout") ?? this.statementTimeoutMs + 1000;
    // `pg` would send the first as a start-up parameter, which PgBouncer refuses, and leave a connection open after the second.
    this.#ways = waysToConnect(url.replace(/(?<=[?&])(statement|query)_timeout=[^&]*&?/g, ""));
    this.#log = log;
  }

  /** The settings of a new connection. */
  config(way = this.#chosen ?? this.#ways[0]!): pg.ClientConfig {
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    return {
      application_name: "wsrp-portal",
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: 30_000,
      types,
      ...way.config,
    };
  }

  /** Runs `work` on a connection of its own. */
  async briefly<T>(work: (client: pg.Client) => Promise<T>, way?: WayToConnect): Promise<T> {
    const client = new pg.Client({ ...this.config(way), query_timeout: CONNECT_TIMEOUT_MS });
    client.on("error", () => {}); // The query fails too.
    try {
      await client.connect();
      return await work(client);
    } finally {
      // A server that hangs would never answer the goodbye.
      client.end(() => {});
      setTimeout(() => client.connection.stream.destroy(), 1000).unref();
    }
  }

  /** Finds the way to connect, unless it is known. */
  async prepare(): Promise<void> {
    if (!this.#chosen && this.#ways.length > 1) await this.chooseAgain();
  }

  chooseAgain(): Promise<void> {
    return (this.#choosing ??= this.#choose().finally(() => (this.#choosing = undefined)));
  }

  async #choose(): Promise<void> {
    const errors: unknown[] = [];
    for (const [index, way] of this.#ways.entries()) {
      try {
        await this.briefly(() => Promise.resolve(), way);
      } catch (error) {
        if (!dependsOnTls(error)) throw error;
        errors.push(error);
        continue;
      }
      if (way.verifies) this.#ways = this.#ways.slice(0, index + 1);
      if (way.warning && way !== this.#chosen) this.#log.warn(way.warning);
      this.#chosen = way;
      return;
    }
    // What the server said explains more than a handshake that failed before it could speak.
    throw errors.find((error) => error instanceof pg.DatabaseError) ?? errors[0];
  }
}

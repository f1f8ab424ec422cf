// A pool that recovers from a database that hangs, goes away or fails over. `pg`'s own hands a connection out again
// after its query has timed out, and cannot tell a slow query from one whose server is gone.
import type { Socket } from "node:net";
import pg from "pg";
import type { Log } from "../observe/log.js";
import { codeOf, messageOf } from "../user-error.js";
import { DatabaseUnreachableError, isConnectionLoss, READ_ONLY } from "./failures.js";
import { CONNECT_TIMEOUT_MS, dependsOnTls, type Connector } from "./postgres-connector.js";

const CONNECTIONS = 10;
const WATCH_INTERVAL_MS = 1000;

// These are set by a query because PgBouncer refuses them at start-up. With the keep-alives, the server frees the
// locks of an instance that has vanished after a minute rather than after two hours.
const SET_UP = `select pg_backend_pid() as pid, set_config('statement_timeout', $1, false),
  set_config('tcp_keepalives_idle', '30', false), set_config('tcp_keepalives_interval', '10', false),
  set_config('tcp_keepalives_count', '3', false)`;

/** A connection, which its user has until `release`. */
export interface PooledConnection {
  query<Row extends pg.QueryResultRow>(text: string, values?: readonly unknown[]): Promise<pg.QueryResult<Row>>;
  release(discard?: boolean): void;
}

interface Session {
  client: pg.PoolClient;
  socket: Socket;
  /** The process at the server. */
  pid?: number;
  inUse: boolean;
  /** Never to be handed out again. */
  retired: boolean;
  /** Why it can run no more queries. */
  failure?: unknown;
  /** While a query waits: how much the socket had read at the last look, if there has been one. */
  waiting?: { bytesRead?: number };
}

export class PostgresPool {
  readonly #connector: Connector;
  readonly #pool: pg.Pool;
  readonly #sessions = new Map<pg.PoolClient, Session>();
  readonly #watch: NodeJS.Timeout;
  #asking = false;

  constructor(connector: Connector, log: Log) {
    this.#connector = connector;
    class Client extends pg.Client {
      constructor() {
        super(connector.config());
        // An `error` event with no listener ends the process. The query fails too, and the error is handled there.
        this.on("error", () => {});
      }
    }
    this.#pool = new pg.Pool({ Client, max: CONNECTIONS, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    this.#pool.on("error", (error) => log.warn({ cause: error.message }, "lost an idle database connection"));
    this.#watch = setInterval(() => void this.#endForgottenQueries(), WATCH_INTERVAL_MS).unref();
  }

  async connect(): Promise<PooledConnection> {
    const client = await this.#takeClient();
    const session = this.#sessions.get(client) ?? this.#track(client);
    session.inUse = true;
    const release = (discard = false): void => {
      session.inUse = false;
      client.release(discard || session.retired);
    };
    try {
      if (session.pid === undefined) {
        const timeout = [String(this.#connector.statementTimeoutMs)];
        session.pid = (await this.#query<{ pid: number }>(session, SET_UP, timeout, CONNECT_TIMEOUT_MS)).rows[0]!.pid;
      }
    } catch (error) {
      release(true);
      throw error;
    }
    return { query: (text, values) => this.#query(session, text, values), release };
  }

  async end(): Promise<void> {
    // Queries that still wait by then would keep a server from stopping.
    const cutOff = setTimeout(() => {
      for (const { socket } of this.#sessions.values()) socket.destroy();
    }, CONNECT_TIMEOUT_MS).unref();
    await this.#pool.end();
    clearInterval(this.#watch);
    if (this.#sessions.size === 0) clearTimeout(cutOff);
  }

  async #takeClient(): Promise<pg.PoolClient> {
    try {
      await this.#connector.prepare();
      return await this.#pool.connect().catch(async (error: unknown) => {
        if (!dependsOnTls(error) || this.#pool.ending) throw error;
        await this.#connector.chooseAgain();
        return this.#pool.connect();
      });
    } catch (error) {
      throw new DatabaseUnreachableError(messageOf(error), { cause: error });
    }
  }

  #track(client: pg.PoolClient): Session {
    const session = { client, socket: client.connection.stream as Socket, inUse: false, retired: false };
    this.#sessions.set(client, session);
    client.once("end", () => this.#sessions.delete(client));
    return session;
  }

  async #query<Row extends pg.QueryResultRow>(
    session: Session,
    text: string,
    values: readonly unknown[] = [],
    timeoutMs = this.#connector.queryTimeoutMs,
  ): Promise<pg.QueryResult<Row>> {
    // So that the rollback after a failure reports the same cause.
    if (session.failure) throw session.failure as Error;
    const timer = setTimeout(() => {
      session.socket.destroy(new DatabaseUnreachableError(`the database gave no answer in ${timeoutMs} ms`));
    }, timeoutMs);
    session.waiting = {};
    try {
      return await session.client.query<Row>(text, [...values]);
    } catch (error) {
      if (isConnectionLoss(error)) session.failure = error;
      if (!session.retired && (session.failure || codeOf(error) === READ_ONLY)) this.retireAll();
      throw error;
    } finally {
      clearTimeout(timer);
      session.waiting = undefined;
    }
  }

  /** When one connection has lost its server, or leads to a standby, the others most likely have too. */
  retireAll(): void {
    for (const session of this.#sessions.values()) {
      session.retired = true;
      if (!session.inUse) session.socket.destroy(new DatabaseUnreachableError("another connection has failed"));
    }
  }

  /** Asks, on a new connection, whether the server is at work on the queries that have been silent since the last look. */
  async #endForgottenQueries(): Promise<void> {
    const silent: [Session, Session["waiting"]][] = [];
    for (const session of this.#sessions.values()) {
      const { waiting, socket, pid } = session;
      if (!waiting || pid === undefined) continue;
      if (waiting.bytesRead === socket.bytesRead) silent.push([session, waiting]);
      else session.waiting = { bytesRead: socket.bytesRead };
    }
    if (silent.length === 0 || this.#asking) return;
    this.#asking = true;
    try {
      // A process that has only just finished may have an answer on its way.
      const { rows } = await this.#connector.briefly((client) =>
        client.query<{ pid: number }>(
          `select pid from pg_stat_activity where pid <> pg_backend_pid()
           and (state not like 'idle%' or state_change > clock_timestamp() - interval '1 second')`,
        ),
      );
      for (const [session, waiting] of silent) {
        const stillSilent = session.waiting === waiting && waiting?.bytesRead === session.socket.bytesRead;
        if (stillSilent && !rows.some(({ pid }) => pid === session.pid))
          session.socket.destroy(new DatabaseUnreachableError("the database no longer answers on this connection"));
      }
    } catch {
      // Nothing is known, so the queries keep their timeouts.
    } finally {
      this.#asking = false;
    }
  }
}

// A clone that is no longer needed is noted in the same transaction that lets go of it, and destroyed afterwards.
// A producer that is down, or a crash, only delays that.
import type { Log } from "../../../src/observe/log.js";
import type { Database, Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { messageOf } from "../../../src/user-error.js";
import type { PageLimits } from "../model/index.js";
import { byProducer, type Producers } from "../producers/index.js";

type Clone = Pick<Tables["customisations"], "producer" | "registration" | "handle" | "cloned">;
type Retired = Tables["retired_clones"];

const BATCH = 100;
/** The error codes after which destroying a clone is tried again. */
const TEMPORARY = /^(TooBusy|TooManyRequests|ResourceSuspended|ModifyRegistrationRequired)$/;

export async function retire(db: Database, rows: readonly Clone[]): Promise<void> {
  const now = Date.now();
  const clones = rows.flatMap(({ producer, registration, handle, cloned }) =>
    cloned && handle !== null ? { producer, registration: registration ?? "", handle, retired: now, due: now } : [],
  );
  if (clones.length === 0) return;
  await db
    .insertInto("retired_clones")
    .values(clones)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export class RetiredClones {
  #running: Promise<void> | undefined;
  #again = false;

  constructor(
    private readonly store: Store,
    private readonly producers: Producers,
    private readonly log: Log,
    private readonly limits: PageLimits,
    private readonly signal: AbortSignal,
  ) {}

  async add(clone: Clone): Promise<void> {
    await retire(this.store.db, [clone]);
    this.destroySoon();
  }

  destroySoon(): void {
    this.#again = true;
    this.#running ??= this.#run()
      .catch((err: unknown) => this.log.warn({ err }, "could not destroy unused clones"))
      .finally(() => (this.#running = undefined));
  }

  async settled(): Promise<void> {
    await this.#running;
  }

  async sweep(now: number): Promise<void> {
    const oldest = Math.round(now - this.limits.retiredCloneSeconds * 1000);
    await this.store.db.deleteFrom("retired_clones").where("retired", "<", oldest).execute();
    this.destroySoon();
  }

  async #run(): Promise<void> {
    while (this.#again && !this.signal.aborted) {
      this.#again = false;
      const due = this.store.db.selectFrom("retired_clones").selectAll().where("due", "<=", Date.now());
      const rows = await due.orderBy("due").limit(BATCH).execute();
      await Promise.all(byProducer(rows).map(([name, its]) => this.#settle(name, its)));
      this.#again ||= rows.length === BATCH;
    }
  }

  async #settle(name: string, rows: Retired[]): Promise<void> {
    const { db } = this.store;
    const handles = rows.map((row) => row.handle);
    const later = await this.#destroy(name, rows).catch((error: unknown) => {
      this.log.warn({ producer: name, cause: messageOf(error) }, "could not destroy unused clones; will try again");
      return handles;
    });
    const done = handles.filter((handle) => !later.includes(handle));
    if (done.length)
      await db.deleteFrom("retired_clones").where("producer", "=", name).where("handle", "in", done).execute();
    if (later.length === 0) return;
    const due = Date.now() + Math.ceil(this.limits.sweepSeconds * 1000);
    await db
      .updateTable("retired_clones")
      .set({ due })
      .where("producer", "=", name)
      .where("handle", "in", later)
      .execute();
  }

  /** Returns the handles to try again. */
  async #destroy(name: string, rows: Retired[]): Promise<string[]> {
    const client = this.producers.get(name)?.client;
    const connection = client?.connection;
    if (!connection) return rows.map((row) => row.handle);
    // The clones of an earlier registration ended with it.
    const portletHandles = rows
      .filter((row) => row.registration === connection.registrationId)
      .map((row) => row.handle);
    if (portletHandles.length === 0 || !connection.supports("destroyPortlets")) return [];
    const { failedPortlets = [] } = await client.call("destroyPortlets", { portletHandles });
    return failedPortlets
      .filter(({ errorCode }) => TEMPORARY.test(errorCode))
      .flatMap((failed) => failed.portletHandles);
  }
}

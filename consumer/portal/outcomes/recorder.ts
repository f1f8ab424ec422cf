// Counts outcomes in memory, and writes them from a timer, so that no page waits for the database on their account.
import { LRUCache } from "lru-cache";
import { mostEntries } from "../../../src/most-entries.js";
import type { Log } from "../../../src/observe/log.js";
import { withinDeadline } from "../../../src/store/failures.js";
import { isHostWindow, warnOf, type FailedOutcome, type PlacedWindow } from "../../page/index.js";
import { KEEP_MS, type Run, type WindowRuns } from "./condition.js";
import type { OutcomeTable } from "./table.js";

/** A failure or a recovery is written within this time. */
const TICK_MS = 2000;
/** Successes that are no news wait this long, and then go together. */
const ROUTINE_MS = 60_000;
const SWEEP_MS = 3600_000;
const CLOSE_MS = 1000;
const WINDOWS = 10_000;
const RUNS_OF_A_KIND = 12;
const CAUSE_LENGTH = 500;
const ROWS_A_STATEMENT = 200;
const ROWS_A_TICK = 2000;

interface Entry extends WindowRuns {
  /** The runs that the next outcomes may extend. */
  open: { view?: Run; action?: Run };
  seenAt: number;
  /** The `seenAt` that the database has. */
  savedAt: number;
  isSaved: boolean;
  /** It has failed or recovered since it was written. */
  hasNews: boolean;
}

export class OutcomeRecorder {
  readonly #entries = new LRUCache<string, Entry>(mostEntries(WINDOWS));
  readonly #failedElsewhere = new LRUCache<string, number>(mostEntries(WINDOWS));
  /** It runs only while something is not yet written. */
  #timer: NodeJS.Timeout | undefined;
  #ticking: Promise<void> | undefined;
  #routineAt = Date.now();
  #sweptAt = 0;
  #askedAt: number | undefined;
  #isWarned = false;
  #isClosed = false;

  /** `shared` says whether other instances may be writing to the table. */
  constructor(
    private readonly table: OutcomeTable,
    private readonly shared: boolean,
    private readonly log: Log,
  ) {}

  /** What this instance has seen, written or not. */
  get windows(): WindowRuns[] {
    return [...this.#entries.values()];
  }

  note(window: PlacedWindow, kind: Run["kind"], failure?: FailedOutcome): void {
    if (this.#isClosed || isHostWindow(window.settings)) return;
    const now = Date.now();
    const entry = this.#entryOf(window);
    let run = entry.open[kind];
    if (!run || run.reason !== failure?.reason) {
      if (run?.reason) entry.hasNews = true;
      run = entry.open[kind] = { kind, reason: failure?.reason, count: 0, first: now, last: now };
      const alike = entry.runs.filter((other) => other.kind === kind);
      if (alike.length >= RUNS_OF_A_KIND) entry.runs.splice(entry.runs.indexOf(alike[0]!), 1);
      entry.runs.push(run);
    }
    run.count++;
    run.last = entry.seenAt = now;
    entry.isSaved = false;
    if (failure) {
      run.cause = failure.cause.slice(0, CAUSE_LENGTH);
      entry.hasNews = true;
    }
    this.#timer ??= this.#later();
  }

  /** Writes what is left, unless the database takes too long. */
  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    clearTimeout(this.#timer);
    const finish = async (): Promise<void> => {
      await this.#ticking;
      await this.#write(this.#unsaved());
    };
    await withinDeadline(finish(), CLOSE_MS).catch(warnOf(this.log, "could not store the windows' outcomes"));
  }

  #entryOf({ key, pageKey: page, id, settings: { producer, portlet } }: PlacedWindow): Entry {
    let entry = this.#entries.get(key);
    if (entry?.portlet !== portlet || entry.producer !== producer) {
      entry = {
        page,
        id,
        producer,
        portlet,
        runs: [],
        open: {},
        seenAt: 0,
        savedAt: 0,
        isSaved: false,
        hasNews: false,
      };
      this.#entries.set(key, entry);
    }
    return entry;
  }

  #unsaved(): Entry[] {
    return [...this.#entries.values()].filter(({ isSaved }) => !isSaved);
  }

  #later(): NodeJS.Timeout {
    return setTimeout(() => void (this.#ticking = this.#tick()), TICK_MS).unref();
  }

  /** Never rejects. What could not be written stays for the next tick. */
  async #tick(): Promise<void> {
    try {
      const now = Date.now();
      const unsaved = this.#unsaved();
      await this.#noteRecoveries(unsaved, now);
      const isRoutine = now - this.#routineAt >= ROUTINE_MS;
      const due = unsaved.filter(({ hasNews }) => hasNews || isRoutine);
      await this.#write(due.sort((a, b) => Number(b.hasNews) - Number(a.hasNews) || a.savedAt - b.savedAt));
      if (isRoutine) this.#routineAt = now;
      if (due.length > 0 && now - this.#sweptAt >= SWEEP_MS) {
        await this.table.sweep(now);
        this.#sweptAt = now;
      }
      this.#isWarned = false;
    } catch (error) {
      if (!this.#isWarned) warnOf(this.log, "could not store the windows' outcomes")(error);
      this.#isWarned = true;
    }
    this.#timer = !this.#isClosed && this.#unsaved().length > 0 ? this.#later() : undefined;
  }

  /** A success is news too when it is this instance's first since the window failed on another. */
  async #noteRecoveries(unsaved: Entry[], now: number): Promise<void> {
    // The other instance needs a tick to write its failure, so a success is checked against it more than once.
    const isRecent = ({ seenAt }: Entry): boolean => now - seenAt < 3 * TICK_MS;
    if (this.#askedAt === undefined || (this.shared && unsaved.some(isRecent))) {
      const since = this.#askedAt === undefined ? now - KEEP_MS : this.#askedAt - ROUTINE_MS;
      for (const [key, at] of await this.table.failuresElsewhere(since)) this.#failedElsewhere.set(key, at);
      this.#askedAt = now;
    }
    for (const entry of unsaved) {
      const failedAt = this.#failedElsewhere.get(`${entry.page}/${entry.id}`) ?? 0;
      if (entry.hasNews || failedAt <= entry.savedAt || failedAt > entry.seenAt) continue;
      entry.hasNews = true;
      // Ending the run here keeps the time of this success, which shows if the other instance goes on failing.
      if (!entry.open.view?.reason) entry.open.view = undefined;
    }
  }

  async #write(entries: Entry[]): Promise<void> {
    for (let from = 0; from < Math.min(entries.length, ROWS_A_TICK); from += ROWS_A_STATEMENT) {
      const batch = entries.slice(from, from + ROWS_A_STATEMENT);
      const before = batch.map(({ savedAt, hasNews }) => ({ savedAt, hasNews }));
      // Marked first, since outcomes go on arriving while the statement is out.
      for (const entry of batch) Object.assign(entry, { savedAt: entry.seenAt, isSaved: true, hasNews: false });
      try {
        await this.table.write(batch);
      } catch (error) {
        batch.forEach((entry, index) => {
          const { savedAt, hasNews } = before[index]!;
          Object.assign(entry, { savedAt, isSaved: false, hasNews: hasNews || entry.hasNews });
        });
        throw error;
      }
    }
  }
}

type Callback = (...args: unknown[]) => unknown;

/**
 * The timers that an application's code sees. An error in one is reported instead of ending the process, and none
 * fires once the version is retired, when it would only keep that version in memory.
 */
export class ApplicationTimers {
  #retired = false;
  readonly globals: Record<string, unknown>;

  constructor(report: (error: unknown) => void) {
    const isRetired = (): boolean => this.#retired;
    const guarded = (callback: Callback): Callback =>
      function (this: NodeJS.Timeout, ...args) {
        if (isRetired()) return clearInterval(this);
        try {
          const result = callback.apply(this, args);
          if (result instanceof Promise) result.catch(report);
        } catch (error) {
          report(error);
        }
      };
    const setOwnInterval = (callback: Callback, ms?: number, ...args: unknown[]): NodeJS.Timeout => {
      const timer = setInterval(guarded(callback), ms, ...args);
      this.#track(timer);
      return timer;
    };
    const setOwnTimeout = (callback: Callback, ms?: number, ...args: unknown[]): NodeJS.Timeout => {
      const timer = setTimeout(guarded(callback), ms, ...args);
      this.#track(timer);
      return timer;
    };
    // Copying the properties keeps `util.promisify(setTimeout)` working.
    this.globals = { setInterval: setOwnInterval, setTimeout: Object.assign(setOwnTimeout, setTimeout) };
  }

  // Held weakly: Node keeps a timer alive for as long as it may fire, and after that it is of no interest.
  readonly #timers = new Set<WeakRef<NodeJS.Timeout>>();
  readonly #collected = new FinalizationRegistry<WeakRef<NodeJS.Timeout>>((timer) => this.#timers.delete(timer));

  #track(timer: NodeJS.Timeout): void {
    const reference = new WeakRef(timer);
    this.#timers.add(reference);
    this.#collected.register(timer, reference);
  }

  retire(): void {
    this.#retired = true;
    for (const timer of this.#timers) clearTimeout(timer.deref());
    this.#timers.clear();
  }
}

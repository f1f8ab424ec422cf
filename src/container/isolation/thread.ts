// The life of one worker thread, as the container sees it: its start, its tasks, and its end.
import { Worker } from "node:worker_threads";
import type { Log } from "../../observe/log.js";
import { packagePath } from "../../package-files.js";
import { codeOf, messageOf } from "../../user-error.js";
import { DeploymentError, WorkerUnavailableError } from "../errors.js";
import type { Invocation } from "../invocation.js";
import type { FromWorker, Started, Task, ToWorker, WorkerData } from "./messages.js";
import { placeOf, probeWorker, type Finding } from "./probe.js";
import { createPulse, lastCalled, watchPulse } from "./pulse.js";
import { receiveError, sendError } from "./sent-error.js";
import { isDebugging } from "./watchdog.js";

const MEGABYTE = 1024 ** 2;

interface Pending {
  portlet: string;
  invocation: Invocation | undefined;
  storeErrors: unknown[];
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export class Thread {
  readonly started: Promise<Started>;
  /** Calls that waited for a stalled worker would take the places of other applications' calls. */
  isStalled = false;
  readonly #name: string;
  readonly #worker: Worker;
  readonly #pulse = createPulse();
  readonly #watch: NodeJS.Timeout;
  readonly #pending = new Map<number, Pending>();
  #starting!: { resolve(started: Started): void; reject(error: Error): void };
  #onIdle: (() => void) | undefined;
  #onStopped: (() => void) | undefined;
  #lastId = 0;
  #ended = false;

  /** `onDeath` hears of any end but that by `stop`. */
  constructor(
    data: Omit<WorkerData, "pulse">,
    private readonly log: Log,
    private readonly onDeath: () => void,
  ) {
    const { stallSeconds, workerMemoryBytes } = data.limits;
    this.#name = data.location.name;
    this.started = new Promise((resolve, reject) => (this.#starting = { resolve, reject }));
    this.#worker = new Worker(packagePath("dist/src/container/isolation/worker-main.js"), {
      workerData: { ...data, pulse: this.#pulse },
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: Math.ceil(workerMemoryBytes / MEGABYTE), maxYoungGenerationSizeMb: 12 },
    });
    this.#worker.on("message", (message: FromWorker) => this.#receive(message));
    this.#worker.on("exit", (status) => this.#die(`ended with status ${status}`));
    this.#worker.on("error", (error) => {
      if (codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") return this.#die(`failed: ${messageOf(error)}`);
      const found = { lastCalled: lastCalled(this.#pulse) };
      this.#die(`used more than ${workerMemoryBytes} bytes (limits.workerMemoryBytes)${placeOf(found)}`, found);
    });
    this.#watch = this.#watchForStalls(stallSeconds).unref();
  }

  #watchForStalls(limitSeconds: number): NodeJS.Timeout {
    let finding: Promise<Finding> = Promise.resolve({});
    return watchPulse(this.#pulse, limitSeconds, {
      noticed: (seconds) => {
        if (isDebugging()) return;
        this.isStalled = true;
        finding = probeWorker(this.#pulse, this.#worker.threadId);
        void finding.then((found) => {
          const message = `The worker of ${this.#name} has been stalled for ${seconds} s${placeOf(found)}`;
          this.log.error({ ...found, application: this.#name }, message);
        });
      },
      recovered: () => (this.isStalled = false),
      passedLimit: () => {
        const stalled = `was stalled for ${limitSeconds} s (limits.stallSeconds)`;
        if (this.isStalled) void finding.then((found) => this.#die(stalled + placeOf(found), found));
      },
    });
  }

  run(portlet: string, task: Task, invocation?: Invocation): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.#lastId;
      this.#post({ type: "task", id, task });
      this.#pending.set(id, { portlet, invocation, storeErrors: [], resolve, reject });
    });
  }

  #post(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  #receive(message: FromWorker): void {
    switch (message.type) {
      case "started":
        return this.#starting.resolve(message);
      case "refused":
        return this.#starting.reject(receiveError(message.error));
      case "log": {
        const { level, fields, error } = message;
        return this.log[level](error ? { ...fields, err: receiveError(error) } : fields, message.message);
      }
      case "dying":
        return this.#die(message.reason, message.fields);
      case "stopped":
        return this.#onStopped?.();
      default: {
        const pending = this.#pending.get(message.id);
        if (pending) this.#advance(pending, message);
      }
    }
  }

  #advance(pending: Pending, message: Extract<FromWorker, { id: number }>): void {
    const { id } = message;
    if (message.type === "store") {
      return void pending.invocation!.preferences.store(message.values).then(
        () => this.#post({ type: "stored", id }),
        (error: unknown) => {
          pending.storeErrors.push(error);
          this.#post({ type: "stored", id, error: sendError(error) });
        },
      );
    }
    if (message.type === "listen") {
      const signal = pending.invocation!.signal?.();
      const abort = (): void => this.#post({ type: "abort", id, reason: sendError(signal!.reason) });
      return signal?.aborted ? abort() : signal?.addEventListener("abort", abort);
    }
    this.#pending.delete(id);
    if (message.type === "done") pending.resolve(message.result);
    else pending.reject(pending.storeErrors[message.error.ofStore ?? -1] ?? receiveError(message.error));
    if (this.#pending.size === 0) this.#onIdle?.();
  }

  #die(reason: string, fields?: object): void {
    if (this.#ended) return;
    this.log.error({ ...fields, application: this.#name }, `The worker of ${this.#name} ${reason}`);
    this.#starting.reject(new DeploymentError(`its worker ${reason}`));
    this.#end();
    this.onDeath();
  }

  #end(): void {
    this.#ended = true;
    clearInterval(this.#watch);
    // One that waits in native code ends only when that returns, so it is not waited for.
    this.#worker.unref();
    void this.#worker.terminate();
    for (const pending of this.#pending.values()) pending.reject(new WorkerUnavailableError(pending.portlet, 1));
    this.#pending.clear();
    this.#onIdle?.();
    this.#onStopped?.();
  }

  /** Lets the tasks in progress finish, for `patienceSeconds` at most, and then has the portlets destroyed. */
  async stop(patienceSeconds: number): Promise<void> {
    if (this.#pending.size && !this.isStalled) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((idle) => (timer = setTimeout((this.#onIdle = idle), patienceSeconds * 1000)));
      clearTimeout(timer);
    }
    if (!this.#ended && !this.isStalled) {
      this.#post({ type: "stop" });
      await new Promise<void>((stopped) => (this.#onStopped = stopped));
    }
    this.#end();
  }
}

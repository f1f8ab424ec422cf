// Has exchanges examined in another thread, so that reading a large one never holds up the calls that are passing.
import { Worker } from "node:worker_threads";
import { packagePath } from "../../src/package-files.js";
import { messageOf, UserError } from "../../src/user-error.js";
import { START_BYTES } from "./capture.js";
import type { Exchange, Message } from "./exchange.js";
import type { Examined, TapReport } from "./report.js";

const MOST_WAITING_BYTES = 64 * 1024 ** 2;
const HEAP_MB = 512;

export interface ExaminerData {
  wsdl: string;
  /** The descriptor of a HAR file, which has no entries yet. */
  record: number | undefined;
}

export type ToExaminer = { exchange: Exchange } | { skipped: number };
export type FromExaminer = { examined: Examined } | { report: TapReport };

function weightOf({ request, reply }: Exchange): number {
  const weight = (message?: Message): number =>
    message ? message.body.bytes.length + 2 * message.rawHeaders.join().length : 0;
  return 2048 + weight(request) + weight(reply);
}

export class ExaminerThread {
  readonly #worker: Worker;
  readonly #weights: number[] = [];
  readonly #report: Promise<TapReport | Error>;
  #waitingBytes = 0;
  #skipped = 0;

  constructor(workerData: ExaminerData, onExamined: (examined: Examined) => void, onFailure: (remark: string) => void) {
    this.#worker = new Worker(packagePath("dist/consumer/tap/examiner-main.js"), {
      workerData,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
      execArgv: [],
    });
    this.#report = new Promise((resolve) => {
      this.#worker.on("message", (message: FromExaminer) => {
        if ("report" in message) return resolve(message.report);
        this.#waitingBytes -= this.#weights.shift()!;
        onExamined(message.examined);
      });
      this.#worker.on("error", (error) => {
        onFailure(`Calls still pass, but are no longer read: ${messageOf(error)}`);
        resolve(new UserError(`there is no summary, since reading failed: ${messageOf(error)}`));
      });
    });
  }

  /** When too much is waiting, an exchange keeps only the start of its bodies; with twice that, it is only counted. */
  add(exchange: Exchange): void {
    if (this.#waitingBytes > 2 * MOST_WAITING_BYTES) return void this.#skipped++;
    for (const message of this.#waitingBytes > MOST_WAITING_BYTES ? [exchange.request, exchange.reply] : []) {
      if (!message || message.body.bytes.length <= START_BYTES) continue;
      Object.assign(message.body, {
        bytes: Uint8Array.from(message.body.bytes.subarray(0, START_BYTES)),
        isWhole: false,
      });
    }
    const weight = weightOf(exchange);
    this.#weights.push(weight);
    this.#waitingBytes += weight;
    this.#worker.postMessage({ exchange } satisfies ToExaminer);
  }

  /** Waits until all that was added has been examined. */
  async finish(): Promise<TapReport> {
    this.#worker.postMessage({ skipped: this.#skipped } satisfies ToExaminer);
    const report = await this.#report;
    await this.#worker.terminate();
    if (report instanceof Error) throw report;
    return report;
  }
}

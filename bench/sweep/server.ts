// The real command with its default limits and a 256 MB heap, started again whenever an input has killed it.
import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { packagePath } from "../../src/package-files.js";
import { freePort, scratch, until } from "../harness/processes.js";

export const MB = 1024 ** 2;
const GIVE_UP_MS = 120_000;

export interface Usage {
  cpuMs: number;
  /** The longest that the event loop was held. */
  stallMs: number;
  /** The growth of the heap and of buffers, garbage included. */
  megabytes: number;
}

/** One kind of input. `send` sends about that many bytes of it, and says in a word or two how it was answered. */
export interface Input {
  name: string;
  limit: number;
  send(bytes: number): Promise<string>;
}

export class MeasuredServer {
  url = "";
  /** Whether the last input was given up on, which on a busy machine may be no fault of the server. */
  timedOut = false;
  #child: ChildProcess | undefined;

  constructor(private readonly args: string[]) {
    process.on("exit", () => this.stop());
  }

  get isRunning(): boolean {
    return this.#child?.connected ?? false;
  }

  async start(): Promise<void> {
    this.url ||= `http://127.0.0.1:${await freePort()}`;
    const execArgv = ["--max-old-space-size=256", "--expose-gc", "--import", import.meta.resolve("./gauge.js")];
    const args = [...this.args, "--port", new URL(this.url).port];
    this.#child = fork(packagePath("dist/cli/main.js"), args, { cwd: scratch, execArgv, stdio: "ignore" });
    await until(() => fetch(`${this.url}/healthz`));
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
  }

  /** Nothing if the server died or hung. */
  async measure(input: Input, bytes: number): Promise<(Usage & { answer: string }) | undefined> {
    const child = this.#child!;
    const ask = async (message: object): Promise<Usage> => {
      child.send(message, () => {});
      return ((await once(child, "message")) as [Usage])[0];
    };
    const run = async (): Promise<Usage & { answer: string }> => {
      await ask({ begin: true, collect: bytes > MB });
      const answer = await input.send(bytes).catch(() => "no answer");
      return { ...(await ask({})), answer };
    };
    const done = new AbortController();
    this.timedOut = false;
    const timer = setTimeout(() => {
      this.timedOut = true;
      this.stop();
    }, GIVE_UP_MS);
    try {
      return await Promise.race([run(), once(child, "exit", done).then(() => undefined)]);
    } finally {
      clearTimeout(timer);
      done.abort();
    }
  }
}

/** As many whole copies of `unit` as fit. */
export const fill = (unit: string, bytes: number): string => unit.repeat(Math.floor(bytes / Buffer.byteLength(unit)));

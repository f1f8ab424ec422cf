// jest-light-runner 0.7, with two of its faults mended. Version 0.8 needs Node 22.
import { once } from "node:events";
import LightRunner from "jest-light-runner/child-process";
import { failIfLeftOpen } from "./left-open.js";

export default class Runner extends LightRunner {
  #workers = new Set();

  constructor(globalConfig, ...rest) {
    super({ ...globalConfig }, ...rest);
  }

  /** The runner never releases its workers, which keeps Jest from ending. */
  async runTests(tests, ...rest) {
    // A worker that got no file could still be starting when it is released.
    this._globalConfig.maxWorkers = Math.min(this._globalConfig.maxWorkers, tests.length);
    await super.runTests(tests, ...rest);
    const running = [...this.#workers].filter((worker) => worker.process.connected);
    const codes = await Promise.all(running.map(release));
    if (codes.some((code) => code !== 0)) process.once("exit", () => (process.exitCode = 1));
    if (!this._globalConfig.watch && !this._globalConfig.watchAll) failIfLeftOpen();
  }

  /**
   * The runner answers the first worker that asks for its settings by telling every worker, once. One that is not yet
   * listening then waits for ever. This answers each worker that asks.
   */
  _runTest(test) {
    const result = super._runTest(test);
    const projectConfig = test.context.config;
    const workerData = { globalConfig: this._globalConfig, projectConfig, runtime: this._runtime };
    for (const worker of this._testRunners.get(projectConfig).pool.threads ?? []) {
      if (this.#workers.has(worker)) continue;
      this.#workers.add(worker);
      worker.process.on("message", (message) => {
        if (message !== "jest-light-runner-get-worker-data") return;
        worker.process.send({ type: "jest-light-runner-worker-data", workerData });
      });
    }
    return result;
  }
}

/** Closes the channel to a worker and waits until it has ended by itself. Resolves to its exit code. */
async function release(worker) {
  const { process: child, port, onUnexpectedExit } = worker;
  child.off("exit", onUnexpectedExit).ref();
  child.disconnect();
  const [code] = await once(child, "exit");
  port?.close();
  return code;
}

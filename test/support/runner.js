// jest-light-runner 0.7 answers the first worker that asks for its settings by telling every worker, once. One that is
// not yet listening then waits for ever. This answers each worker that asks. Version 0.8 needs Node 22.
import LightRunner from "jest-light-runner/child-process";

export default class Runner extends LightRunner {
  #answered = new WeakSet();

  _runTest(test) {
    const result = super._runTest(test);
    const projectConfig = test.context.config;
    const workerData = { globalConfig: this._globalConfig, projectConfig, runtime: this._runtime };
    for (const { process: worker } of this._testRunners.get(projectConfig).pool.threads ?? []) {
      if (this.#answered.has(worker)) continue;
      this.#answered.add(worker);
      worker.on("message", (message) => {
        if (message !== "jest-light-runner-get-worker-data") return;
        worker.send({ type: "jest-light-runner-worker-data", workerData });
      });
    }
    return result;
  }
}

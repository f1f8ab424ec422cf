/** Says which suites were skipped and why, and makes a skip fail the run in CI. */
export default class SkipReporter {
  #error;

  onRunComplete(_contexts, results) {
    const skipped = results.testResults.flatMap((file) => file.testResults).filter((t) => t.status === "pending");
    const reasons = new Set(skipped.flatMap((t) => t.ancestorTitles.filter((title) => title.includes("[skipped:"))));
    for (const reason of reasons) console.log(reason);
    const failed = results.numFailedTests + results.numRuntimeErrorTestSuites;
    console.log(`${results.numPassedTests} passed, ${failed} failed, ${skipped.length} skipped`);
    if (process.env.WSRP_NO_SKIPS && skipped.length + results.numTodoTests > 0) {
      this.#error = new Error("Tests were skipped, and WSRP_NO_SKIPS is set.");
      console.error(this.#error.message);
    }
  }

  getLastError() {
    return this.#error;
  }
}

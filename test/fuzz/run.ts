// npm run fuzz -- [--cases N] [--seconds N] [--seed N]: each parser gets that many cases, or that long.
// A case must end in a result or in the parser's own error. A worker runs them, so that a hang can be seen and ended.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";

const HANG_MS = 20_000;

const { values } = parseArgs({
  options: {
    cases: { type: "string", default: "1000000" },
    seconds: { type: "string", default: "30" },
    seed: { type: "string", default: "1" },
  },
});
const folder = mkdtempSync(join(tmpdir(), "wsrp-fuzz-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

// The worker keeps here a count of its cases, and the length and bytes of the current one.
const shared = new SharedArrayBuffer(8 + 2 ** 18);
const progress = new Int32Array(shared, 0, 2);

function fail(reason) {
  const file = join(tmpdir(), `wsrp-fuzz-case-${values.seed}`);
  writeFileSync(file, new Uint8Array(shared, 8, progress[1]));
  console.error(`${reason}\nThe input is in ${file}`);
  process.exit(1);
}

const workerData = {
  folder,
  shared,
  cases: Number(values.cases),
  seconds: Number(values.seconds),
  seed: Number(values.seed),
};
const load = `import(${JSON.stringify(import.meta.resolve("tsx/esm/api"))}).then(({ register }) => {
  register();
  return import(${JSON.stringify(import.meta.resolve("./worker.ts"))});
})`;
new Worker(load, { eval: true, workerData, resourceLimits: { maxOldGenerationSizeMb: 256 } }).on("error", (error) =>
  fail(error.stack),
);

let seen = 0;
setInterval(() => {
  if (seen > 0 && progress[0] === seen) fail(`A case ran for more than ${HANG_MS} ms.`);
  seen = progress[0];
}, HANG_MS).unref();

// npm run sweep [-- PATTERN --field-size 64MB]. The method is in docs/limits.md.
import { parseArgs } from "node:util";
import { bytes } from "../src/settings/fields.js";
import { portal } from "./sweep/portal.js";
import { producer, requestInputs } from "./sweep/producer.js";
import { replyInputs } from "./sweep/replies.js";
import { MB, type Input, type MeasuredServer } from "./sweep/server.js";
import { visitInputs } from "./sweep/visits.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { "field-size": { type: "string", default: "300KB" } },
});
const wanted = new RegExp(positionals[0] ?? "");
const fieldBytes = bytes.parse(values["field-size"]);

/** Ten times the input may take this many times the work. Below the floor, the figures are mostly noise. */
const [MOST_GROWTH, FLOOR_MS] = [25, 100];

/** Others should wait about 100 ms at most. The rest is room for the garbage collector, and for a busy machine. */
const MOST_STALL_MS = 250;

const row = (...cells: (string | number)[]): void =>
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? Math.round(cell) : cell)).join(" | ")} |`);

/** Prints a row, and says whether the input passed. Of the many single fields, only those that took long are printed. */
async function sweep(server: MeasuredServer, input: Input): Promise<boolean> {
  if (!server.isRunning) await server.start();
  const size = `${(input.limit / MB).toPrecision(2)} MB`;
  const small = await server.measure(input, input.limit / 10);
  const large = small && (await server.measure(input, input.limit));
  if (!small || !large) {
    row(input.name, size, "", "", "", "", "", server.timedOut ? "NO ANSWER IN TIME" : "DIED");
    return false;
  }
  const isLinear = large.cpuMs < FLOOR_MS || large.cpuMs < MOST_GROWTH * Math.max(small.cpuMs, FLOOR_MS / 10);
  const fault = !isLinear ? "NOT LINEAR" : large.stallMs > MOST_STALL_MS ? "STALLS" : undefined;
  if (!input.name.startsWith("field:") || large.cpuMs >= FLOOR_MS) {
    row(
      input.name,
      size,
      small.cpuMs,
      large.cpuMs,
      small.megabytes,
      large.megabytes,
      large.stallMs,
      fault ?? large.answer,
    );
  }
  return !fault;
}

row("Input", "10n", "CPU ms, n", "CPU ms, 10n", "MB, n", "MB, 10n", "Longest stall ms", "Answer");
row("---", ...Array<string>(6).fill("--:"), "---");
let [count, failed] = [0, 0];
for (const [server, inputs] of [
  [producer, requestInputs(fieldBytes)],
  [portal, [...visitInputs, ...replyInputs(fieldBytes)]],
] as const) {
  for (const input of inputs.filter(({ name }) => wanted.test(name))) {
    count++;
    if (!(await sweep(server, input))) failed++;
  }
  server.stop();
}
console.log(`\n${count} inputs, ${failed} failed.`);
process.exit(failed ? 1 : 0);

// Loaded into each server of the sweep. It answers every message with what the process has used since the last one.
import { existsSync, readFileSync } from "node:fs";

const cpuMs = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};
const THREAD = "/proc/thread-self/schedstat";
/** Linux tells the time of this thread alone, without that of the collector's and the compressor's. */
const ownMs = existsSync(THREAD) ? () => parseInt(readFileSync(THREAD, "latin1")) / 1e6 : cpuMs;
const memory = () => {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
};

let start, last, peak, stallMs;

function reset() {
  start = last = { cpu: cpuMs(), own: ownMs(), at: performance.now(), memory: (peak = memory()) };
  stallMs = 0;
}

function tick() {
  const now = { cpu: cpuMs(), own: ownMs(), at: performance.now() };
  // The clock also counts other processes, and processor time may count other threads, so the lesser is the truer.
  stallMs = Math.max(stallMs, Math.min(now.own - last.own, now.at - last.at));
  if (now.cpu - last.cpu > 2) peak = Math.max(peak, memory());
  last = now;
}

reset();
let timer;
process.on("message", ({ begin, collect }) => {
  if (begin) {
    if (collect) globalThis.gc();
    timer = setInterval(tick, 5);
    reset();
  } else clearInterval(timer);
  tick();
  process.send({ cpuMs: last.cpu - start.cpu, stallMs, megabytes: (peak - start.memory) / 2 ** 20 });
});

// Loaded into each server of the sweep. It answers every message with what the process has used since the last one.
const cpuMs = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};
const memory = () => {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
};

let start, last, peak, stallMs;

function reset() {
  start = last = { cpu: cpuMs(), at: performance.now(), memory: (peak = memory()) };
  stallMs = 0;
}

function tick() {
  const now = { cpu: cpuMs(), at: performance.now() };
  // The clock also counts other processes, and processor time also counts other threads, so the lesser is the truer.
  stallMs = Math.max(stallMs, Math.min(now.cpu - last.cpu, now.at - last.at));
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

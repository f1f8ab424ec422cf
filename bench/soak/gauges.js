// Loaded into each server of the soak. On SIGUSR2 it collects garbage and writes down what the process holds.
import { createHook } from "node:async_hooks";
import { readdirSync, readlinkSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";

// Node's own list of active resources leaves out timers that do not keep the process alive.
const timers = new Set();
createHook({ init: (id, type) => type === "Timeout" && timers.add(id), destroy: (id) => timers.delete(id) }).enable();

function isSocket(descriptor) {
  try {
    return readlinkSync(`/proc/self/fd/${descriptor}`).startsWith("socket:");
  } catch {
    return false; // The descriptor that listed the folder is closed by now.
  }
}

process.on("SIGUSR2", () => {
  globalThis.gc();
  const file = join(process.cwd(), `gauges-${process.pid}`);
  const sockets = readdirSync("/proc/self/fd").filter(isSocket).length;
  writeFileSync(
    `${file}.draft`,
    JSON.stringify({ heap: process.memoryUsage().heapUsed / 2 ** 20, sockets, timers: timers.size }),
  );
  renameSync(`${file}.draft`, file);
});

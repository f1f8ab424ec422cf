// Has the main thread watched from another, which alone can notice that it is stuck.
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { Log } from "../../observe/log.js";
import { packagePath } from "../../package-files.js";
import { findCulprit, shareLastCalled } from "../application/running-code.js";
import { PROBE, type Finding } from "./probe.js";
import { beat, createPulse, lastCalledIn } from "./pulse.js";

export interface WatchdogData {
  pulse: SharedArrayBuffer;
  limitSeconds: number;
}

/** A thread that stands at a breakpoint has not stalled. */
export function isDebugging(): boolean {
  if (!process.features.inspector) return false;
  return (createRequire(import.meta.url)("node:inspector") as typeof import("node:inspector")).url() !== undefined;
}

/** A signal's listener would never get its turn. Until the loop turns again, the signal ends the process instead. */
function letSignalsThrough(): void {
  for (const signal of ["SIGTERM", "SIGINT"] as const) {
    const listeners = process.listeners(signal);
    process.removeAllListeners(signal);
    setImmediate(() => listeners.forEach((listener) => process.on(signal, listener)));
  }
}

/** Logs a stall of this process's event loop, and ends the process once it has lasted `limitSeconds`. */
export function startWatchdog(limitSeconds: number, log: Log): void {
  const pulse = createPulse();
  shareLastCalled(lastCalledIn(pulse));
  beat(pulse);
  Reflect.set(globalThis, Symbol.for(PROBE), (): Finding => {
    if (isDebugging()) return { debugging: true };
    const culprit = findCulprit();
    if (culprit.application) letSignalsThrough();
    return culprit;
  });
  const workerData: WatchdogData = { pulse, limitSeconds };
  const resourceLimits = { maxYoungGenerationSizeMb: 1 };
  // With no environment and no arguments, it loads nothing that the operator preloads into the server.
  new Worker(packagePath("dist/src/container/isolation/watchdog-main.js"), {
    workerData,
    resourceLimits,
    env: {},
    execArgv: [],
  })
    .on("error", (err) => log.error({ err }, "The watchdog failed, so a stalled event loop will not be noticed"))
    .unref();
}

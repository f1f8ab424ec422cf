// The thread that watches the main one. It imports little, since every producer carries it.
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { placeOf, probeMainThread, type Finding } from "./probe.js";
import { watchPulse } from "./pulse.js";
import type { WatchdogData } from "./watchdog.js";

const { pulse, limitSeconds } = workerData as WatchdogData;
/** EX_SOFTWARE of sysexits.h. */
const EXIT_STATUS = 70;

/** The log belongs to the main thread, so its lines are written by hand. */
function log(level: string, fields: object, msg: string): void {
  try {
    writeSync(2, `${JSON.stringify({ level, time: new Date().toISOString(), ...fields, msg })}\n`);
  } catch {
    // A log that is full or closed must not keep a stalled process alive.
  }
}

async function endProcess(): Promise<void> {
  const kill = (): void => void process.kill(process.pid, "SIGKILL");
  // The first process of a container cannot kill itself, so the main thread is made to exit where it can be.
  setTimeout(kill, 1000);
  try {
    const session = new (await import("node:inspector")).Session();
    session.connectToMainThread();
    session.post("Runtime.evaluate", { expression: `process.reallyExit(${EXIT_STATUS})` });
  } catch {
    kill();
  }
}

let finding: Promise<Finding> = Promise.resolve({});
const unlessDebugging = (act: (found: Finding) => void): void =>
  void finding.then((found) => found.debugging || act(found));

watchPulse(pulse, limitSeconds, {
  noticed(seconds) {
    finding = probeMainThread(pulse);
    unlessDebugging((found) =>
      log(
        found.application ? "error" : "warn",
        found,
        `The event loop has been stalled for ${seconds} s${placeOf(found)}`,
      ),
    );
  },
  recovered: (seconds) => unlessDebugging(() => log("warn", {}, `The event loop runs again after ${seconds} s`)),
  passedLimit: () =>
    unlessDebugging((found) => {
      const stalled = `stalled for ${limitSeconds} s (limits.stallSeconds)${placeOf(found)}`;
      log("error", found, `Ending the process, as its event loop has been ${stalled}`);
      void endProcess();
    }),
});

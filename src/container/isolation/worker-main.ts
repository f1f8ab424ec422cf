// A worker thread that runs one application.
import { getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import type { Log } from "../../observe/log.js";
import { findCulprit, shareLastCalled } from "../application/running-code.js";
import { guardAgainstStrayErrors } from "../stray-errors.js";
import { LocalApplication } from "./local-application.js";
import type { FromWorker, ToWorker, WorkerData } from "./messages.js";
import { PROBE, placeOf } from "./probe.js";
import { beat, lastCalledIn } from "./pulse.js";
import { sendError } from "./sent-error.js";
import { WorkerTasks } from "./worker-tasks.js";

const { location, described, limits, authoring, pulse } = workerData as WorkerData;
const post = (message: FromWorker): void => parentPort!.postMessage(message);

const forward =
  (level: keyof Log): Log["info"] =>
  (first, message) => {
    const { err, ...fields } = typeof first === "string" ? { err: undefined } : (first as { err?: unknown });
    const error = err === undefined ? undefined : sendError(err);
    post({ type: "log", level, fields, error, message: String(typeof first === "string" ? first : message) });
  };
const log: Log = { debug: forward("debug"), info: forward("info"), warn: forward("warn"), error: forward("error") };

/** Buffers that are garbage count until they are collected, so the limit must be passed for some beats on end. */
const BEATS_OVER_LIMIT = 4;
let beatsOver = 0;

/** V8's own limit leaves out Buffers, and gives way to a `--max-old-space-size` of the process. */
function checkMemory(): void {
  const heap = getHeapStatistics();
  const heapIsBounded = heap.heap_size_limit < limits.workerMemoryBytes * 1.5 + 64 * 1024 ** 2;
  const used = heap.external_memory + (heapIsBounded ? 0 : heap.used_heap_size);
  beatsOver = used > limits.workerMemoryBytes ? beatsOver + 1 : 0;
  if (beatsOver !== BEATS_OVER_LIMIT) return;
  post({
    type: "dying",
    reason: `used more than ${limits.workerMemoryBytes} bytes (limits.workerMemoryBytes)`,
    fields: {},
  });
}

guardAgainstStrayErrors(log);
shareLastCalled(lastCalledIn(pulse));
beat(pulse, checkMemory);
Reflect.set(globalThis, Symbol.for(PROBE), findCulprit);
process.on("exit", (status) => {
  const culprit = findCulprit();
  post({ type: "dying", reason: `ended by process.exit(${status})${placeOf(culprit)}`, fields: culprit });
});

// The files outlive this worker, since the next one needs them.
const application = new LocalApplication({ ...location, release: async () => {} }, described, {
  limits,
  log,
  authoring,
  inWorker: true,
});
const tasks = new WorkerTasks(application, post);

parentPort!.on("message", (message: ToWorker) => {
  if (message.type === "stop") void application.stop().then(() => post({ type: "stopped" }));
  else tasks.receive(message);
});

try {
  await application.start();
  const failed = application.portlets.filter(({ initFailure }) => initFailure);
  const initFailures = new Map(
    failed.map(({ definition, initFailure }) => [definition.handle, sendError(initFailure)]),
  );
  post({ type: "started", files: application.files, initFailures });
} catch (error) {
  post({ type: "refused", error: sendError(error) });
}

// The thread that examines exchanges. See examiner-thread.ts.
import { on } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import type { ExaminerData, FromExaminer, ToExaminer } from "./examiner-thread.js";
import { Examiner } from "./examiner.js";
import { HarFile } from "./har-file.js";

const { wsdl, record } = workerData as ExaminerData;
const examiner = new Examiner(new URL(wsdl), record === undefined ? undefined : new HarFile(record));

for await (const [message] of on(parentPort!, "message") as AsyncIterable<[ToExaminer]>) {
  const answer: FromExaminer =
    "exchange" in message
      ? { examined: await examiner.examine(message.exchange) }
      : { report: examiner.report(message.skipped) };
  parentPort!.postMessage(answer);
}

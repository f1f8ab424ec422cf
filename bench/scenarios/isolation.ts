// What `isolation: worker` costs: the same getMarkup with and without it. And what the watchdog costs.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { writeRequest } from "../../src/protocol/codec.js";
import { measure, type Result, type Subject } from "../harness/measure.js";
import { scratchFile, SERVER_CORE } from "../harness/processes.js";
import { times, whole, type Section } from "../harness/report.js";
import {
  checkMarkupReply,
  markupRequest,
  markupUrl,
  newDataFolder,
  register,
  soapHeaders,
  startProducer,
} from "../harness/workload.js";

const microseconds = ({ busy, perSecond }: Result): number => (1e6 * busy) / perSecond;

/** As a percentage of a producer that keeps one core busy. A call is noted as it begins and as it ends. */
function watchdogShare(callMicroseconds: number): string {
  const program = ["--import", import.meta.resolve("tsx"), join(import.meta.dirname, "watchdog-cost.ts")];
  const { eachSecond, eachCall } = JSON.parse(execFileSync(process.execPath, program, { encoding: "utf8" }));
  return (100 * (eachSecond / 1e6 + (2 * eachCall) / callMicroseconds)).toFixed(1);
}

export async function isolation(): Promise<Section> {
  const subjects: Subject[] = [];
  for (const mode of ["none", "worker"]) {
    const config = scratchFile(`isolation-${mode}.json`, JSON.stringify({ isolation: mode }));
    const server = await startProducer(SERVER_CORE, ["--data", newDataFolder(), "--config", config]);
    const url = await markupUrl(server);
    const body = writeRequest(2, "getMarkup", markupRequest(await register(url)));
    subjects.push({
      name: `isolation: ${mode}`,
      server,
      url,
      headers: soapHeaders("getMarkup"),
      body,
      check: checkMarkupReply,
    });
  }
  const results = await measure(subjects);
  await Promise.all(subjects.map(({ server }) => server.stop()));
  const [none, worker] = results as [Result, Result];
  const findings = [
    `Processor time for a call: ${whole(microseconds(none))} µs, and in a worker ${whole(microseconds(worker))} µs`,
    `A worker: ${times(worker.perSecond, none.perSecond)} the rate, and ${whole(worker.megabytes - none.megabytes)} MB more`,
    `The watchdog: ${watchdogShare(microseconds(none))}% of getMarkup's processor time`,
  ];
  return { title: "getMarkup in a worker, on the same core", results, findings };
}

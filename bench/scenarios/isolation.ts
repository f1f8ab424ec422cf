// What `isolation: worker` costs: the same getMarkup with and without it.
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
  ];
  return { title: "getMarkup in a worker, on the same core", results, findings };
}

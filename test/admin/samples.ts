// Our own producer with the sample portlets, as a real process.
import { packagePath } from "../../src/package-files.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";

export async function samplesProducer() {
  const args = ["producer", packagePath("examples", "samples"), "--data", tempFolder()];
  let run = await startWsrp(args);
  return {
    url: run.url,
    wsdl: `${run.url}/portlets?WSDL`,
    stop: () => run.stop(),
    start: async () => void (run = await startWsrp([...args, "--port", run.port])),
  };
}

import { join } from "node:path";
import type { Command } from "commander";
import { packagePath } from "../../src/package-files.js";
import { addListenFlags } from "../config/flags.js";
import type { PairFlags } from "../server/pair.js";

export function addDemoCommand(program: Command): void {
  const command = program
    .command("demo")
    .summary("run a producer with the example portlets, and a portal that shows them")
    .description("Runs a producer with the example portlets, and a portal that gets them from it over SOAP.");
  addListenFlags(command, 3000)
    .option("--producer-port <n>", "the producer's port (default: the one after the portal's, or a free one)")
    .option("--data <dir>", "the folder for both stores", join(".wsrp", "demo"))
    .action(async (flags: PairFlags) => {
      const [{ runPair }, { startDemoPortal }, { announce, stopOnSignal }] = await Promise.all([
        import("../server/pair.js"),
        import("../server/demo-portal.js"),
        import("../server/run.js"),
      ]);
      const { portal, producer, wsdl } = await runPair(
        { ...flags, config: packagePath("examples", "portal.yaml") },
        { applications: [packagePath("examples", "samples")] },
        (values, wsdl) => ((values.producers as { wsdl: string }[])[0]!.wsdl = wsdl),
        (settings, host) => startDemoPortal(settings, host, join(flags.data, "portal")),
      );
      stopOnSignal(portal, producer);
      announce(`The demo is running. Open ${flags.publicUrl?.replace(/\/$/, "") ?? portal.url}/pages/home`, [
        ...portal.notes,
        `Producer: ${wsdl}`,
      ]);
    });
}

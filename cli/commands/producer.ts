import type { Command } from "commander";
import { addListenFlags, addStoreFlags, SETTINGS_HELP, type ServerFlags } from "../config/flags.js";

const EXAMPLES = `
Examples:
  wsrp producer ./my-portlets
  wsrp producer hr.war --host 0.0.0.0 --public-url https://portlets.example.com`;

export function addProducerCommand(program: Command): void {
  const command = program
    .command("producer")
    .summary("serve portlet applications over WSRP")
    .description("Serves portlet applications over WSRP 1.0 and 2.0. Consumers register with /portlets?WSDL.")
    .argument("[app...]", "a folder with WEB-INF/portlet.xml, or a .war or .zip of one")
    .option("--deploy <dir>", "a folder to watch: applications put there are served, and updated, without a restart");
  addStoreFlags(addListenFlags(command, 3001), "producer")
    .addHelpText("after", `${SETTINGS_HELP}\n${EXAMPLES}`)
    .action(async (applications: string[], flags: ServerFlags & { deploy?: string }) => {
      const { withSmallHeap } = await import("../server/small-heap.js");
      const producer = await withSmallHeap(8, async () =>
        (await import("../server/producer.js")).runProducer(flags, { applications, deploy: flags.deploy }),
      );
      const { announce, stopOnSignal } = await import("../server/run.js");
      stopOnSignal(producer);
      announce(`Producer listening on ${producer.url}`, producer.notes);
    });
}

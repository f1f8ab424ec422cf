import type { Command } from "commander";
import { addListenFlags, addStoreFlags, SETTINGS_HELP, type ServerFlags } from "../config/flags.js";

const EXAMPLES = `
Examples:
  wsrp portal                        start empty, and set it up in the browser
  wsrp portal --config portal.yaml   take producers and pages from a file`;

export function addPortalCommand(program: Command): void {
  const command = program
    .command("portal")
    .summary("serve pages built from remote portlets")
    .description("Serves pages built from remote portlets, at /pages/NAME. Administration is under /admin.");
  addStoreFlags(addListenFlags(command, 3000), "portal")
    .addHelpText("after", `${SETTINGS_HELP}\n${EXAMPLES}`)
    .action(async (flags: ServerFlags) => {
      (await import("../server/small-heap.js")).keepOldGenerationSmall();
      const [{ runPortal }, { announce, stopOnSignal }] = await Promise.all([
        import("../server/portal.js"),
        import("../server/run.js"),
      ]);
      const portal = await runPortal(flags);
      stopOnSignal(portal);
      announce(`Portal listening on ${portal.url}`, portal.notes);
    });
}

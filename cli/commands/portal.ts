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
      const { withSmallHeap } = await import("../server/small-heap.js");
      // Calls to producers would outlive a small young generation. Halving it saves 15 MB, and slows a burst by a fifth.
      const portal = await withSmallHeap(Infinity, async () => (await import("../server/portal.js")).runPortal(flags));
      const { announce, stopOnSignal } = await import("../server/run.js");
      stopOnSignal(portal);
      announce(`Portal listening on ${portal.url}`, portal.notes);
    });
}

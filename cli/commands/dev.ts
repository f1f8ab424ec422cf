import { join } from "node:path";
import type { Command } from "commander";
import { addListenFlags } from "../config/flags.js";
import type { PairFlags } from "../server/pair.js";

export function addDevCommand(program: Command): void {
  const command = program
    .command("dev")
    .summary("show an application's portlets on a page that reloads on save")
    .description(
      "Runs a producer and a portal with a page of the application's portlets. Saving a file reloads the page, " +
        "and an error is shown in its window with its source line.",
    )
    .argument("[app...]", "a folder with WEB-INF/portlet.xml", ["."]);
  addListenFlags(command, 3000)
    .option("--producer-port <n>", "the producer's port (default: the one after the portal's, or a free one)")
    .option("--data <dir>", "the folder for both stores", join(".wsrp", "dev"))
    .action(async (applications: string[], flags: PairFlags) => {
      const { develop } = await import("../authoring/develop.js");
      await develop(applications, flags);
    });
}

import { join } from "node:path";
import type { Command } from "commander";
import type { DevelopFlags } from "../authoring/develop.js";
import { addListenFlags } from "../config/flags.js";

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
    .option("--user <name>", "view the page as this user (default: an anonymous visitor)")
    .option("--roles <list>", "that user's roles, such as manager,clerk")
    .option("--locale <tag>", "view the page in this locale, such as de-CH (default: the browser's)")
    .action(async (applications: string[], flags: DevelopFlags) => {
      const { develop } = await import("../authoring/develop.js");
      await develop(applications, flags);
    });
}

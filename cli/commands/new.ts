import { Option, type Command } from "commander";
import type { NewFlags } from "../authoring/questions.js";

const EXAMPLES = `
On a terminal, it asks for what it needs unless --name or --yes is given.

Examples:
  wsrp new hello
  wsrp new hr --name Leave --title "Leave requests" --modes edit,help --preference rows=10
  wsrp new --from old.war`;

export function addNewCommand(program: Command): void {
  const ownFlags = ["name", "title", "modes", "preference", "templates"];
  program
    .command("new")
    .summary("start a portlet application, or the port of a Java one")
    .description("Makes a folder with a working portlet application in it.")
    .argument("[folder]", "the folder to make; its name becomes the application's")
    .option("--name <name>", "the portlet's name, and its class's (default: from the folder)")
    .option("--title <text>", "the title of its window (default: the name)")
    .option("--modes <list>", "its modes besides view, such as edit,help (default: edit if it has preferences)")
    .option(
      "--preference <name=value>",
      "a preference and its default; repeat for more",
      (next, all: string[] = []) => [...all, next],
    )
    .option("--templates", "no code: one template for each mode")
    .option("-y, --yes", "ask nothing, and take the defaults")
    .addOption(
      new Option(
        "--from <war>",
        "port a Java archive or Maven project: convert its JSPs, and add a skeleton for each class",
      ).conflicts(ownFlags),
    )
    .addHelpText("after", EXAMPLES)
    .action(async (folder: string | undefined, flags: NewFlags & { from?: string }) => {
      if (flags.from) {
        const { startPort } = await import("../authoring/start-port.js");
        return console.log(await startPort(flags.from, folder));
      }
      const { createApplication } = await import("../authoring/new-application.js");
      const { planApplication } = await import("../authoring/questions.js");
      const asking = process.stdin.isTTY && !flags.yes && flags.name === undefined;
      const terminal = asking ? { input: process.stdin, output: process.stdout } : undefined;
      console.log(await createApplication(await planApplication(folder, flags, terminal)));
    });
}

import type { Command } from "commander";

export function addInspectCommand(program: Command): void {
  program
    .command("inspect")
    .summary("show what an application or a descriptor declares, and what is wrong with it")
    .description("Reads an application's descriptors and compiles its code, but runs none of it.")
    .argument("[app]", "a folder, a .war or .zip, or a portlet.xml", ".")
    .option("--json", "print JSON")
    .option("--strict", "treat warnings as errors")
    .option("--locale <tag>", "the language of titles and descriptions")
    .action(async (path: string, flags: { json?: boolean; strict?: boolean; locale?: string }) => {
      const { examine } = await import("../authoring/examine.js");
      const { formatReport, toReport } = await import("../authoring/report.js");
      const report = toReport(await examine(path, { strict: flags.strict }), flags.locale);
      console.log(flags.json ? JSON.stringify(report, null, 2) : formatReport(report));
    });
}

import type { Command } from "commander";

export function addPackCommand(program: Command): void {
  program
    .command("pack")
    .summary("check an application and pack it into a .war")
    .description("Packs an application and the packages that it depends on. Dot files and tests are left out.")
    .argument("[app]", "a folder with WEB-INF/portlet.xml", ".")
    .option("-o, --output <file>", "the .war or .zip to write; its name becomes the application's (default: APP.war)")
    .option("--strict", "treat warnings as errors")
    .action(async (folder: string, flags: { output?: string; strict?: boolean }) => {
      const { pack } = await import("../authoring/pack.js");
      const { archive, files, warnings } = await pack(folder, flags);
      for (const warning of warnings) console.error(`warning: ${warning}`);
      console.log(`Packed ${files} file${files === 1 ? "" : "s"} into ${archive}`);
    });
}

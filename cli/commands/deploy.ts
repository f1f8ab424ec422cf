import type { Command } from "commander";
import { addDeployFlags, type DeployFlags } from "../authoring/deploy-flags.js";

export function addDeployCommand(program: Command): void {
  const command = program
    .command("deploy")
    .summary("install or update an application on a running producer")
    .description(
      "Puts an application into the folder that a producer watches, and reports what the producer made of it.",
    )
    .argument("[app]", "a folder with WEB-INF/portlet.xml, or a .war or .zip of one", ".")
    .option("--strict", "treat warnings as errors");
  addDeployFlags(command).action(async (path: string, flags: DeployFlags & { strict?: boolean }) => {
    const { deploy } = await import("../authoring/deployment.js");
    console.log(await deploy(path, flags));
  });
}

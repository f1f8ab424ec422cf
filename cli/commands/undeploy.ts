import type { Command } from "commander";
import { addDeployFlags, type DeployFlags } from "../authoring/deploy-flags.js";

export function addUndeployCommand(program: Command): void {
  const command = program
    .command("undeploy")
    .summary("remove an application from a running producer")
    .description("Takes an application out of the folder that a producer watches. Stored preferences are kept.")
    .argument("<name>", "the application's name");
  addDeployFlags(command).action(async (name: string, flags: DeployFlags) => {
    const { undeploy } = await import("../authoring/deployment.js");
    console.log(await undeploy(name, flags));
  });
}

import { InvalidArgumentError, type Command } from "commander";

export interface DeployFlags {
  deploy?: string;
  config?: string;
  data?: string;
  wait: number;
}

function toSeconds(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Expected a number of seconds.");
  return Number(text);
}

/** The watched folder is found by the same flags that gave it to the producer. */
export function addDeployFlags(command: Command): Command {
  return command
    .option("--deploy <dir>", "the folder that the producer watches (default: deploy in its data folder)")
    .option("--data <dir>", "the producer's data folder (default: .wsrp/producer)")
    .option("--config <file>", "the producer's settings")
    .option("--wait <seconds>", "how long to wait for the producer's answer; 0 does not wait", toSeconds, 60);
}

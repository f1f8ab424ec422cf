#!/usr/bin/env node
// Each command's file is light: it loads what does the work only when it runs.
import { Command } from "commander";
import { packageVersion } from "../src/package-files.js";
import { messageOf, UserError } from "../src/user-error.js";
import { addBackupCommands } from "./commands/backup.js";
import { addDemoCommand } from "./commands/demo.js";
import { addDeployCommand } from "./commands/deploy.js";
import { addDevCommand } from "./commands/dev.js";
import { addInspectCommand } from "./commands/inspect.js";
import { addKeyPairCommand } from "./commands/keypair.js";
import { addNewCommand } from "./commands/new.js";
import { addPackCommand } from "./commands/pack.js";
import { addUndeployCommand } from "./commands/undeploy.js";
import { addExportCommand } from "./commands/export.js";
import { addImportCommand } from "./commands/import.js";
import { addPortalCommand } from "./commands/portal.js";
import { addProbeCommand } from "./commands/probe.js";
import { addProducerCommand } from "./commands/producer.js";
import { addRegistrationsCommand } from "./commands/registrations.js";
import { addTapCommand } from "./commands/tap.js";
import { addUserCommand } from "./commands/user.js";

const program = new Command("wsrp")
  .description("Web Services for Remote Portlets: run portlets behind a producer, and build pages from them.")
  .version(packageVersion)
  .showSuggestionAfterError();

program.commandsGroup("Servers:");
addDemoCommand(program);
addProducerCommand(program);
addPortalCommand(program);

program.commandsGroup("Writing portlets:");
addNewCommand(program);
addDevCommand(program);
addInspectCommand(program);
addPackCommand(program);
addDeployCommand(program);
addUndeployCommand(program);

program.commandsGroup("Operating:");
addProbeCommand(program);
addTapCommand(program);
addKeyPairCommand(program);
addRegistrationsCommand(program);
addUserCommand(program);
addExportCommand(program);
addImportCommand(program);
addBackupCommands(program);

// `wsrp … | head` closes the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof UserError ? `wsrp: ${messageOf(error)}` : ((error as Error)?.stack ?? error));
  process.exit(1);
}

import { open } from "node:fs/promises";
import type { Command } from "commander";
import { codeOf, messageOf, UserError } from "../../src/user-error.js";
import { addStoreFlags, type StoreFlags } from "../config/flags.js";
import { withEngine, withPortalData } from "../server/portal-data.js";

interface Flags extends StoreFlags {
  defaults: boolean;
  withSecrets?: boolean;
}

async function save(target: string, text: string, secret: boolean): Promise<void> {
  try {
    const file = await open(target, "w", secret ? 0o600 : 0o666);
    try {
      // A file that was there already has kept its old mode.
      if (secret) await file.chmod(0o600);
      await file.writeFile(text);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw new UserError(
      `cannot write ${target}: ${codeOf(error) === "ENOENT" ? "its folder does not exist" : messageOf(error)}`,
    );
  }
}

async function exportTo(target: string | undefined, flags: Flags): Promise<void> {
  const [{ readSnapshot, exportSite }, { stringify }] = await Promise.all([
    import("../../consumer/portal/site/index.js"),
    import("yaml"),
  ]);
  const { file, variables } = await withPortalData(
    flags,
    flags.config ? "pretend" : "refuse",
    async (settings, host) => {
      const snapshot = await readSnapshot(host.store, settings);
      const options = {
        defaults: flags.defaults,
        withSecrets: flags.withSecrets ?? false,
        baseFolder: host.baseFolder,
      };
      return withEngine(settings, host, (engine) => exportSite(host.store, engine, snapshot, options));
    },
  );
  const asYaml = /\.ya?ml$/i.test(target ?? "");
  const text = asYaml
    ? stringify(file, { aliasDuplicateObjects: false, lineWidth: 0 })
    : `${JSON.stringify(file, null, 2)}\n`;
  if (target === undefined) process.stdout.write(text);
  else {
    await save(target, text, flags.withSecrets ?? false);
    const { producers, pages, defaults = [] } = file;
    console.log(
      `Wrote ${target}. Producers: ${producers.length}, pages: ${pages.length}, window defaults: ${defaults.length}.`,
    );
  }
  if (variables.length) console.error(`The secrets were left out. To import them, set:\n  ${variables.join("\n  ")}`);
}

export function addExportCommand(program: Command): void {
  const command = program
    .command("export")
    .summary("write a portal's producers, pages and window defaults to a file")
    .description('Writes a portal\'s producers, pages and window defaults to a file for "wsrp import".')
    .argument("[file]", "a .yaml or .json file (default: JSON on standard output)");
  addStoreFlags(command, "portal")
    .option("--no-defaults", "leave out window defaults, and so call no producer")
    .option("--with-secrets", "write credentials as plain text, not as names of environment variables")
    .action(exportTo);
}

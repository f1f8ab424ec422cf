import { dirname, resolve } from "node:path";
import type { Command } from "commander";
import type { Change, ImportPlan } from "../../consumer/portal/site/index.js";
import { addStoreFlags, type StoreFlags } from "../config/flags.js";
import { warnOfTwinRoles } from "../role-warning.js";
import { withEngine, withPortalData } from "../server/portal-data.js";

interface Flags extends StoreFlags {
  dryRun?: boolean;
}

function describe({ settings, producers, pages, defaults }: ImportPlan): string[] {
  const line = (change: Change | "set" | "reset", what: string): string =>
    change === "managed" ? `skip       ${what} (managed by the configuration file)` : `${change.padEnd(10)} ${what}`;
  return [
    ...settings.changes.map(({ change, key }) => line(change, `setting ${key}`)),
    ...producers.map(({ change, settings }) => line(change, `producer ${settings.name}`)),
    ...pages.map(({ change, page }) => line(change, `page ${page.name}`)),
    ...defaults.map(({ page, window, exported }) =>
      line(exported ? "set" : "reset", `defaults of ${page.name}/${window}`),
    ),
  ];
}

async function importFrom(file: string, flags: Flags): Promise<void> {
  const [{ readSettingsFile }, { readSnapshot, planImport, importSite, dryRunImport, rolesIn }, { commandAuthor }] =
    await Promise.all([
      import("../../src/settings/file.js"),
      import("../../consumer/portal/site/index.js"),
      import("../../consumer/portal/history/index.js"),
    ]);
  const author = commandAuthor("import");
  const source = { ...(await readSettingsFile(file)), folder: dirname(resolve(file)) };
  await withPortalData(flags, flags.dryRun ? "pretend" : "create", async (settings, host) => {
    const snapshot = await readSnapshot(host.store, settings);
    const plan = await planImport(source, snapshot, host.store);
    await dryRunImport(host, settings.limits, author, plan);
    await warnOfTwinRoles(
      rolesIn(
        plan.pages.map(({ page }) => page),
        plan.producers,
      ),
      settings,
      host.store,
    );
    if (!flags.dryRun)
      await withEngine(settings, host, (engine) => importSite(host, settings.limits, author, engine, snapshot, plan));
    const lines = describe(plan);
    const ending = flags.dryRun ? "This was a dry run: nothing was changed, and no producer was called." : "Imported.";
    console.log(lines.length ? [...lines, ending].join("\n") : `${file} holds nothing to import.`);
  });
}

export function addImportCommand(program: Command): void {
  const command = program
    .command("import")
    .summary("add a file's producers, pages and window defaults to a portal")
    .description(
      "Adds a file's producers, pages and window defaults to a portal, whole or not at all. It replaces those of the same name, and leaves the others.",
    )
    .argument("<file>", 'a file from "wsrp export"');
  addStoreFlags(command, "portal").option("--dry-run", "check the file and say what would change").action(importFrom);
}

// Carries out an import, whole or not at all. Clones are made first, and then one transaction stores everything.
import { UserError } from "../../../src/user-error.js";
import { describeFailure } from "../../client/remote/index.js";
import type { PageEngine, PreparedDefaults } from "../../page/index.js";
import type { Author } from "../history/index.js";
import { PortalError } from "../text/index.js";
import { ImportClients, type ImportHost } from "./import-clients.js";
import type { ImportPlan } from "./import-plan.js";
import { changeSite, type SiteWriter, type WriterLimits } from "./site-writer.js";
import type { Snapshot } from "./snapshot.js";
import { writtenPage } from "./written-settings.js";

async function writeSettings(site: SiteWriter, { settings, producers, pages }: ImportPlan): Promise<void> {
  if (settings.changes.some(({ change }) => change === "replace"))
    await site.saveSettings(settings.after, settings.from);
  for (const { change, written, before } of producers) {
    if (change === "add") await site.addProducer(written);
    if (change === "replace") await site.saveProducer(written, before!.stored!.revision);
  }
  for (const { change, page, before } of pages) {
    if (change === "add") await site.addPage(writtenPage(page), page.key);
    if (change === "replace") await site.savePage(page.key!, writtenPage(page), before!.revision!);
  }
  // The file's pages take the file's order, in the places that they hold among the others.
  const ordered = pages.filter(({ change }) => change !== "managed").map(({ page }) => page.key!);
  const imported = new Set(ordered);
  await site.orderPages((keys) => keys.map((key) => (imported.has(key) ? ordered.shift()! : key)));
}

class RollBack extends Error {}

/** Makes the plan's changes to settings and takes them back, which shows whether the portal's limits allow them. */
export async function dryRunImport(
  { store }: ImportHost,
  limits: WriterLimits,
  author: Author,
  plan: ImportPlan,
): Promise<void> {
  await changeSite(store, limits, author, async (site) => {
    await writeSettings(site, plan);
    throw new RollBack();
  }).catch((error: unknown) => {
    if (!(error instanceof RollBack)) throw error;
  });
}

export async function importSite(
  host: ImportHost,
  limits: WriterLimits,
  author: Author,
  engine: PageEngine,
  snapshot: Snapshot,
  plan: ImportPlan,
): Promise<void> {
  const clients = new ImportClients(host);
  const prepared: PreparedDefaults[] = [];
  const prepare = async ({
    page,
    window,
    producer,
    exported,
  }: ImportPlan["defaults"][0]): Promise<PreparedDefaults> => {
    const settings = (
      plan.producers.find(({ settings }) => settings.name === producer) ?? snapshot.producers.get(producer)
    )?.settings;
    try {
      if (!settings) throw new UserError(`the producer ${producer} cannot be used`);
      return await engine.prepareDefaults(page, window, exported, await clients.open(settings));
    } catch (error) {
      throw new UserError(
        `cannot import the defaults of ${page.name}/${window}: ${describeFailure(error)}. Nothing was changed.`,
      );
    }
  };
  try {
    for (const defaults of plan.defaults) prepared.push(await prepare(defaults));
    await changeSite(host.store, limits, author, async (site) => {
      await writeSettings(site, plan);
      await clients.keepRegistrations(site);
      for (const defaults of prepared) await defaults.write(site.db);
      for (const { page, window } of plan.defaults) await site.recordDefaults(page, window);
    });
  } catch (error) {
    for (const defaults of prepared) await defaults.discard();
    await clients.undoRegistrations();
    const overtaken = error instanceof PortalError && error.status === 409;
    throw overtaken
      ? new UserError("the portal was changed during the import, so nothing was imported; run it again")
      : error;
  } finally {
    await clients.close();
  }
  for (const defaults of prepared) defaults.committed();
}

// Checks a file against a portal, and works out what importing it would change. It writes nothing and calls nobody.
import { isDeepStrictEqual } from "node:util";
import { parseSettings, SettingsError } from "../../../src/settings/parse.js";
import type { Store } from "../../../src/store/store.js";
import { messageOf } from "../../../src/user-error.js";
import { RemoteProducer } from "../../client/remote/index.js";
import { isHostWindow, producerSettings, type ExportedDefaults, type ProducerSettings } from "../../page/index.js";
import { checkImportedTree, counterpartsOf } from "./import-tree.js";
import { readKeptDefaults } from "./kept-defaults.js";
import { withFormerNames } from "./page-moves.js";
import { withPemText } from "./pem-text.js";
import { secretPaths } from "./secrets.js";
import { isSettingsGroup, valueAt, withValue, type NamedSettings, type WrittenSettings } from "./setting-paths.js";
import type { PortalPage } from "./settings.js";
import { siteFile, type WindowDefaults } from "./site-file.js";
import { siteSettings, type SiteSettings } from "./site-settings.js";
import { newPageKey } from "./site-writer.js";
import type { SitePage, SiteProducer, Snapshot } from "./snapshot.js";
import { writtenPage, writtenProducer } from "./written-settings.js";

export interface ImportSource {
  values: WrittenSettings;
  /** Names the file and line of a key. */
  locate: (path: readonly PropertyKey[]) => string;
  /** Where the file's paths start from. */
  folder: string;
}

/** `managed`: the configuration file declares this name, so the import leaves it alone. */
export type Change = "add" | "replace" | "unchanged" | "managed";

export interface ImportPlan {
  /** `after` is what will be stored, in the place of the revision `from`. */
  settings: { changes: { key: keyof SiteSettings; change: Change }[]; after: SiteSettings; from: number };
  /** Whether pages that the portal has already will change places. */
  reorders: boolean;
  producers: { change: Change; written: NamedSettings; settings: ProducerSettings; before: SiteProducer | undefined }[];
  /** `page` is as it will be, with its key. */
  pages: { change: Change; page: PortalPage; before: SitePage | undefined }[];
  /** With nothing exported, the window goes back to the portlet's own defaults. */
  defaults: { page: PortalPage; window: string; producer: string; exported: ExportedDefaults | undefined }[];
}

/** A secret whose variable is not set keeps the value that this portal has for it. */
function withKnownSecrets(producer: unknown, { producers }: Snapshot): unknown {
  const known = isSettingsGroup(producer) ? producers.get(String(producer.name)) : undefined;
  if (!known) return producer;
  return secretPaths(producer as WrittenSettings).reduce((written, path) => {
    const variable = valueAt(written, [...path, "env"]);
    const kept = valueAt(writtenProducer(known), path);
    const unset = typeof variable === "string" && process.env[variable] === undefined;
    return unset && kept !== undefined ? withValue(written, path, kept) : written;
  }, producer as WrittenSettings);
}

async function planProducer(
  given: ProducerSettings,
  { producers }: Snapshot,
  folder: string,
): Promise<ImportPlan["producers"][0]> {
  const { name } = given;
  const before = producers.get(name);
  if (before && !before.stored) return { change: "managed", written: { name }, settings: before.settings!, before };
  const written = withPemText(writtenProducer({ name, settings: given }), folder) as NamedSettings;
  const settings = producerSettings.parse(written);
  try {
    await new RemoteProducer(settings).close();
  } catch (error) {
    throw new SettingsError(`the producer ${name}: ${messageOf(error)}`);
  }
  const same = before?.settings && isDeepStrictEqual(writtenProducer({ name, settings: before.settings }), written);
  return { change: !before ? "add" : same ? "unchanged" : "replace", written, settings, before };
}

function planPage(page: PortalPage, before: SitePage | undefined): ImportPlan["pages"][0] {
  if (!before) return { change: "add", page: { ...page, key: newPageKey() }, before };
  if (before.revision === undefined) return { change: "managed", page: before.page, before };
  const after = { ...withFormerNames(page, before.page), key: before.key };
  const same = isDeepStrictEqual(writtenPage(after), writtenPage(before.page));
  return { change: same ? "unchanged" : "replace", page: after, before };
}

/** Where the file has `defaults`, each of its windows ends up with the file's, or with none. */
function planDefaults(
  written: PortalPage[],
  pages: ImportPlan["pages"],
  defaults: WindowDefaults[],
): ImportPlan["defaults"] {
  const byWindow = new Map(defaults.map(({ page, window, ...exported }) => [`${page} ${window}`, exported]));
  return pages.flatMap(({ page }, index) => {
    const inFile = new Map(written[index]!.columns.flat().map((window) => [window.id, window]));
    // A page that the configuration file manages may show something else under the same id.
    const same = page.columns.flat().filter(({ id, portlet }) => inFile.get(id)?.portlet === portlet);
    return same.map(({ id, producer }) => ({
      page,
      window: id,
      producer,
      exported: byWindow.get(`${page.name} ${id}`),
    }));
  });
}

function planSettings(
  given: SiteSettings,
  { settings: { stored, managed, revision } }: Snapshot,
): ImportPlan["settings"] {
  const keys = siteSettings.keyof().options.filter((key) => given[key] !== undefined);
  const changeOf = (key: keyof SiteSettings): Change =>
    managed.includes(key) ? "managed" : isDeepStrictEqual(given[key], stored[key]) ? "unchanged" : "replace";
  const replaced = keys.filter((key) => changeOf(key) === "replace").map((key) => [key, given[key]]);
  const after = { ...stored, ...(Object.fromEntries(replaced) as SiteSettings) };
  return { changes: keys.map((key) => ({ key, change: changeOf(key) })), after, from: revision };
}

function reorders(pages: ImportPlan["pages"], snapshot: Snapshot): boolean {
  const inFile = new Set(pages.flatMap(({ before }) => (before?.revision === undefined ? [] : before)));
  const present = [...snapshot.pages.values()].filter((page) => inFile.has(page));
  return [...inFile].some((page, index) => page !== present[index]);
}

export async function planImport(
  { values, locate, folder }: ImportSource,
  snapshot: Snapshot,
  store: Store,
): Promise<ImportPlan> {
  // What a failed export leaves behind must not pass for a site with nothing in it.
  if (Object.keys(values).length === 0) throw new SettingsError(`${locate([])}: the file is empty`);
  const listed = Array.isArray(values.producers)
    ? values.producers.map((one) => withKnownSecrets(one, snapshot))
    : values.producers;
  const file = parseSettings(siteFile, { ...values, producers: listed }, locate);
  const names = new Set([...snapshot.producers.keys(), ...file.producers.map(({ name }) => name)]);
  for (const [index, { name, columns }] of file.pages.entries()) {
    columns.forEach((column, x) => {
      const y = column.findIndex((window) => !isHostWindow(window) && !names.has(window.producer));
      if (y < 0) return;
      const where = locate(["pages", index, "columns", x, y, "producer"]);
      throw new SettingsError(
        `${where}: the page ${name} uses the producer ${column[y]!.producer}, which is neither in the file nor in the portal`,
      );
    });
  }
  for (const [index, { page, window }] of (file.defaults ?? []).entries()) {
    if (
      file.pages
        .find(({ name }) => name === page)
        ?.columns.flat()
        .some(({ id }) => id === window)
    )
      continue;
    throw new SettingsError(`${locate(["defaults", index])}: the file has no page ${page} with a window ${window}`);
  }
  const pages = counterpartsOf(file.pages, snapshot).map((before, index) => planPage(file.pages[index]!, before));
  checkImportedTree(pages, snapshot, locate);
  const defaults = file.defaults ? planDefaults(file.pages, pages, file.defaults) : [];
  const hasDefaults = await readKeptDefaults(store);
  return {
    settings: planSettings(file.settings ?? {}, snapshot),
    reorders: reorders(pages, snapshot),
    producers: await Promise.all(file.producers.map((producer) => planProducer(producer, snapshot, folder))),
    pages,
    defaults: defaults.filter(({ page, window, exported }) => exported ?? hasDefaults(page, window)),
  };
}

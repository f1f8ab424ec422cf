import type { Store } from "../../../src/store/store.js";
import { UserError } from "../../../src/user-error.js";
import { describeFailure } from "../../client/remote/index.js";
import type { PageEngine } from "../../page/index.js";
import { readKeptDefaults } from "./kept-defaults.js";
import { treeOf } from "./page-tree.js";
import { withPemText } from "./pem-text.js";
import { secretPaths } from "./secrets.js";
import { withValue, type NamedSettings, type SettingPath } from "./setting-paths.js";
import { SITE_FILE_FORMAT, type SiteFile, type WindowDefaults } from "./site-file.js";
import type { SiteProducer, Snapshot } from "./snapshot.js";
import { writtenPage, writtenProducer } from "./written-settings.js";

export interface ExportOptions {
  defaults: boolean;
  withSecrets: boolean;
  /** Where the configuration file's paths start from. */
  baseFolder: string;
}

/** `hr` and `basic.password` give `WSRP_PRODUCER_HR_BASIC_PASSWORD`. No two secrets get the same name. */
function variableFor(producer: string, path: SettingPath, taken: string[]): string {
  const stem = ["WSRP_PRODUCER", producer, ...path]
    .join("_")
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replace(/\W+/g, "_")
    .toUpperCase();
  let name = stem;
  for (let serial = 2; taken.includes(name); serial++) name = `${stem}_${serial}`;
  taken.push(name);
  return name;
}

function exportProducer(producer: SiteProducer, options: ExportOptions, variables: string[]): NamedSettings {
  if (producer.problem) throw new UserError(`the producer ${producer.name}: ${producer.problem}`);
  let written = withPemText(writtenProducer(producer), options.baseFolder);
  for (const path of options.withSecrets ? [] : secretPaths(written)) {
    written = withValue(written, path, { env: variableFor(producer.name, path, variables) });
  }
  return written as NamedSettings;
}

/** Only the producers that keep some window's defaults are called. */
async function exportDefaults(
  store: Store,
  engine: PageEngine,
  { pages, producers }: Snapshot,
): Promise<WindowDefaults[]> {
  const hasDefaults = await readKeptDefaults(store);
  const exported: WindowDefaults[] = [];
  for (const { page } of pages.values()) {
    for (const { id, producer } of page.columns.flat().filter(({ id }) => hasDefaults(page, id))) {
      const settings = producers.get(producer)?.settings;
      if (!settings) continue;
      // A portal's engine has its producers already, and perhaps newer than this snapshot.
      if (!engine.producers.get(producer)) engine.producers.set(settings);
      const defaults = await engine.exportDefaults(page, id).catch((error: unknown) => {
        const problem = `cannot export the defaults of ${page.name}/${id}: ${describeFailure(error)}`;
        throw new UserError(`${problem}. Without the defaults (--no-defaults), no producer is called.`);
      });
      if (defaults) exported.push({ page: page.name, window: id, ...defaults });
    }
  }
  return exported;
}

/** `variables` are the environment variables that stand in the file for its secrets. */
export async function exportSite(
  store: Store,
  engine: PageEngine,
  snapshot: Snapshot,
  options: ExportOptions,
): Promise<{ file: SiteFile; variables: string[] }> {
  const variables: string[] = [];
  const tree = treeOf(snapshot.pageList);
  const { stored, managed } = snapshot.settings;
  const settings = Object.entries(stored).filter(([key]) => !managed.some((one) => one === key));
  const file: SiteFile = {
    format: SITE_FILE_FORMAT,
    ...(settings.length > 0 && { settings: Object.fromEntries(settings) }),
    producers: [...snapshot.producers.values()].map((producer) => exportProducer(producer, options, variables)),
    // A parent that has left the configuration file would make the export one that no portal takes.
    pages: snapshot.pageList.map((page) => writtenPage({ ...page, parent: tree.parentOf(page)?.name })),
  };
  if (options.defaults) file.defaults = await exportDefaults(store, engine, snapshot);
  return { file, variables };
}

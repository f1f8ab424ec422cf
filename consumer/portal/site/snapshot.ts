// The site at one revision: what the configuration file declares, and then what is stored.
import { parseSettings } from "../../../src/settings/parse.js";
import type { Tables } from "../../../src/store/schema/index.js";
import type { Store } from "../../../src/store/store.js";
import { messageOf } from "../../../src/user-error.js";
import { producerSettings, type ProducerSettings } from "../../page/index.js";
import { withSecrets, type Secrets } from "./secrets.js";
import type { NamedSettings } from "./setting-paths.js";
import { portalPageSettings, type PortalPage } from "./settings.js";
import { readSettings, type ConfiguredSettings, type CurrentSettings } from "./site-settings.js";

export interface SiteProducer {
  name: string;
  /** Absent when what is stored cannot be used, and `problem` says why. */
  settings?: ProducerSettings;
  problem?: string;
  /** Absent when the configuration file manages it. */
  stored?: { revision: number; written: NamedSettings };
}

export interface SitePage {
  page: PortalPage;
  /** What its preferences are kept under. */
  key: string;
  /** Absent when the configuration file manages it. */
  revision?: number;
}

export interface Snapshot {
  revision: number;
  settings: CurrentSettings;
  producers: ReadonlyMap<string, SiteProducer>;
  /** By name, in the order of the navigation. */
  pages: ReadonlyMap<string, SitePage>;
  pageList: readonly PortalPage[];
  /** The names of what is stored and not in use, because the file declares the same name. */
  overruled: string[];
  /** By producer, what an administrator has told every instance to do: trace its calls, or refresh its description. */
  orders: ReadonlyMap<string, Tables["portal_orders"]>;
}

/** What the configuration file declares. */
export interface ConfiguredSite extends ConfiguredSettings {
  producers: readonly ProducerSettings[];
  pages: readonly PortalPage[];
}

async function readRevision({ db }: Store): Promise<number> {
  return (await db.selectFrom("portal_site").select("revision").executeTakeFirst())?.revision ?? 0;
}

function storedProducer({ sealer }: Store, row: Tables["portal_producers"]): SiteProducer {
  const { name, revision } = row;
  let written = JSON.parse(row.settings) as NamedSettings;
  try {
    if (row.secrets) written = withSecrets(written, JSON.parse(sealer.open(row.secrets)) as Secrets) as NamedSettings;
    return { name, stored: { revision, written }, settings: parseSettings(producerSettings, written, "") };
  } catch (error) {
    return { name, stored: { revision, written }, problem: messageOf(error) };
  }
}

function storedPage({ key, name, revision, settings }: Tables["portal_pages"]): SitePage {
  const page = parseSettings(portalPageSettings, JSON.parse(settings), `the stored page ${name}`);
  return { key, revision, page: { ...page, key } };
}

/** Reuses the objects in `before` that have not changed, so that what is cached under them stays valid. */
export async function readSnapshot(store: Store, configured: ConfiguredSite, before?: Snapshot): Promise<Snapshot> {
  const revision = await readRevision(store);
  if (revision === before?.revision) return before;
  const producers = new Map<string, SiteProducer>();
  const pages = new Map<string, SitePage>();
  const overruled: string[] = [];
  for (const settings of configured.producers) producers.set(settings.name, { name: settings.name, settings });
  for (const page of configured.pages) pages.set(page.name, { page, key: page.name });

  for (const row of await store.db.selectFrom("portal_producers").selectAll().orderBy("name").execute()) {
    const known = before?.producers.get(row.name);
    if (producers.has(row.name)) overruled.push(row.name);
    else producers.set(row.name, known?.stored?.revision === row.revision ? known : storedProducer(store, row));
  }
  for (const row of await store.db.selectFrom("portal_pages").selectAll().orderBy("position").execute()) {
    const known = before?.pages.get(row.name);
    if (pages.has(row.name)) overruled.push(row.name);
    else pages.set(row.name, known?.revision === row.revision ? known : storedPage(row));
  }
  const orderRows = await store.db.selectFrom("portal_orders").selectAll().execute();
  const orders = new Map(orderRows.map((order) => [order.producer, order]));
  const settings = await readSettings(store.db, configured);
  return {
    revision,
    settings,
    producers,
    pages,
    pageList: [...pages.values()].map(({ page }) => page),
    overruled,
    orders,
  };
}

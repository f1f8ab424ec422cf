import type { RemoteProducer } from "../../client/remote/index.js";
import type { PageEngine } from "../../page/engine.js";
import type { Accounts } from "../people/accounts.js";
import type { Screen } from "../screens/screen.js";
import type { Snapshot } from "./site/snapshot.js";
import type { StoredSite } from "./site/stored-site.js";

/** What each administration screen works with. */
export interface Admin {
  site: StoredSite;
  /** The site as it was when the request came. */
  snapshot: Snapshot;
  engine: PageEngine;
  accounts: Accounts;
}

export type AdminHandler = (screen: Screen, admin: Admin) => void | Promise<void>;

/** A producer's client, unless it is disabled or cannot be used. */
export function clientOf({ engine }: Admin, name: string): RemoteProducer | undefined {
  const running = engine.producers.get(name);
  return running && !running.settings.disabled ? running.client : undefined;
}

/** A screen waits this long for a first connection, rather than call a new producer empty. */
const CONNECTING_MS = 2000;

export async function awaitConnections(admin: Admin, names = [...admin.snapshot.producers.keys()]): Promise<void> {
  const clients = names
    .map((name) => clientOf(admin, name))
    .filter((client) => client?.status().state === "connecting");
  await Promise.allSettled(clients.map((client) => client!.ready(CONNECTING_MS)));
}

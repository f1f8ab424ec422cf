// For commands that work on a portal's data, whether or not the portal is running.
import { existsSync } from "node:fs";
import type { PageEngine } from "../../consumer/page/index.js";
import type { PortalSettings } from "../../consumer/portal/index.js";
import type { Host } from "../../src/service.js";
import { UserError } from "../../src/user-error.js";
import type { StoreFlags } from "../config/flags.js";

/** What to do when the data folder does not exist. To `pretend` is to work on an empty store in memory. */
export type WhenAbsent = "create" | "refuse" | "pretend";

export async function withPortalData<T>(
  flags: StoreFlags,
  whenAbsent: WhenAbsent,
  work: (settings: PortalSettings, host: Host) => Promise<T>,
): Promise<T> {
  const [{ portalSettings }, { loadSettings }, { withHost }] = await Promise.all([
    import("../../consumer/portal/index.js"),
    import("../config/load.js"),
    import("./host.js"),
  ]);
  const loaded = await loadSettings("portal", portalSettings, flags);
  const { data } = loaded.server;
  if (data && !existsSync(data) && whenAbsent !== "create") {
    if (whenAbsent === "pretend") loaded.server.data = undefined;
    else
      throw new UserError(`${data} holds no portal; name its data folder with --data, or its settings with --config`);
  }
  return withHost(loaded, (host) => work(loaded.own, host));
}

/** The engine starts with no producers. The clones that it lets go of are destroyed by the portal. */
export async function withEngine<T>(
  { limits }: PortalSettings,
  host: Host,
  work: (engine: PageEngine) => Promise<T>,
): Promise<T> {
  const { PageEngine } = await import("../../consumer/page/index.js");
  const engine = await PageEngine.start({ ...host, limits });
  try {
    return await work(engine);
  } finally {
    await engine.close();
  }
}

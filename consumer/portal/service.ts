// Puts a portal together from its settings.
import type { IncomingMessage } from "node:http";
import { requestBase } from "../../src/request-origin.js";
import type { Host, Service } from "../../src/service.js";
import { PageEngine } from "../page/engine.js";
import { StoredSite } from "./admin/site/stored-site.js";
import { Tickets } from "./http/tickets.js";
import { People } from "./people/people.js";
import { issueSetUpLink } from "./people/set-up-links.js";
import type { Portal } from "./portal.js";
import { createListener } from "./router.js";
import type { PortalSettings } from "./settings.js";
import { Texts } from "./text/texts.js";
import { themeAssets } from "./theme/theme-assets.js";

export async function createPortal(settings: PortalSettings, host: Host): Promise<Portal> {
  const { store, log, metrics, baseFolder, publicUrl } = host;
  const { limits, secureOrigin } = settings;
  const prefix = publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, "") : "";
  // The operator's files are read first, so that a mistake in one leaves nothing running.
  const assets = themeAssets(settings.theme, baseFolder);
  const texts = new Texts(settings.texts, settings.language, baseFolder);
  const tickets = new Tickets(await store.signingKey("portal-tickets"), limits.ticketSeconds);
  const identity = await People.start(host, limits);
  const cookiePath = prefix || "/";
  const addressOf = (request: IncomingMessage): string => publicUrl ?? requestBase(request, host.trustProxy);
  const engine = await PageEngine.start({
    store,
    log,
    metrics,
    baseFolder,
    limits,
    secureOrigin,
    cookiePath,
    addressOf,
  });
  const site = new StoredSite(settings, host, engine);
  engine.watchPages(() => site.pages());
  const portal: Portal = { settings, host, engine, assets, texts, tickets, prefix, site, identity, mounts: [] };
  portal.mounts.push(async (app) => (await import("./admin/mount.js")).mountScreens(app, portal, identity, site));
  try {
    await site.current();
  } catch (error) {
    await engine.close();
    throw error;
  }
  return portal;
}

export async function startPortal(settings: PortalSettings, host: Host): Promise<Service> {
  const portal = await createPortal(settings, host);
  return {
    listener: createListener(portal),
    async listening({ url }) {
      const base = host.publicUrl ?? url;
      const key = await issueSetUpLink(host.store.db, settings.limits.setUpLinkSeconds);
      return [
        key
          ? `Make the first administrator (this link works once): ${base}/set-up?key=${key}`
          : `Administration: ${base}/admin`,
      ];
    },
    close: () => portal.engine.close(),
  };
}

// Puts a portal together from its settings.
import type { Host, Service } from "../../src/service.js";
import { PageEngine } from "../page/engine.js";
import { Tickets } from "./http/tickets.js";
import { strangersOnly } from "./identity.js";
import type { Portal } from "./portal.js";
import { createListener } from "./router.js";
import type { PortalSettings } from "./settings.js";
import { configuredSite } from "./site.js";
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
  const cookiePath = prefix || "/";
  const engine = await PageEngine.start({ store, log, metrics, baseFolder, limits, secureOrigin, cookiePath });
  const site = configuredSite(settings, engine);
  return { settings, host, engine, assets, texts, tickets, prefix, site, identity: strangersOnly, mounts: [] };
}

export async function startPortal(settings: PortalSettings, host: Host): Promise<Service> {
  const portal = await createPortal(settings, host);
  return { listener: createListener(portal), close: () => portal.engine.close() };
}

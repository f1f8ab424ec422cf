// The demo's portal. Its file declares the producer, whose port may change; its pages belong to whoever tries it.
import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { startPortal, type PortalSettings } from "../../consumer/portal/index.js";
import { seedSite } from "../../consumer/portal/site/index.js";
import type { Host, Service } from "../../src/service.js";

/** `data` is the portal's own data folder. */
export async function startDemoPortal(settings: PortalSettings, host: Host, data: string): Promise<Service> {
  // Without this mark, a page that someone has deleted would be back after a restart.
  const mark = join(data, "demo-pages-stored");
  if (!existsSync(mark)) {
    await seedSite(host.store, settings);
    await writeFile(mark, "Delete this file, and the demo's missing pages come back at its next start.\n");
  }
  return startPortal({ ...settings, title: undefined, pages: [] }, host);
}

// Where the portal's pages and producers come from.
import type { PortalPage } from "./settings.js";

export interface Site {
  /**
   * Every page, in the order of the navigation. It is asked on each request, so it answers without a promise when it
   * can, and with the same array and objects until something changes. By the time that it answers, the engine has
   * the producers that those pages use.
   */
  pages(): readonly PortalPage[] | Promise<readonly PortalPage[]>;
}

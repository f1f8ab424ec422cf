// The parts of a running portal, which its routes and views share.
import type { Express } from "express";
import type { Host } from "../../src/service.js";
import type { PageEngine } from "../page/engine.js";
import type { Assets } from "./http/assets.js";
import type { Tickets } from "./http/tickets.js";
import type { Identity } from "./identity.js";
import type { PortalSettings } from "./settings.js";
import type { Site } from "./site.js";
import type { Texts } from "./text/texts.js";

export interface Portal {
  readonly settings: PortalSettings;
  readonly host: Host;
  readonly engine: PageEngine;
  readonly assets: Assets;
  readonly texts: Texts;
  readonly tickets: Tickets;
  /** The path of the public URL: empty, or with no closing slash. */
  readonly prefix: string;
  site: Site;
  identity: Identity;
  /** Each adds its routes when Express is first needed, which no page view causes. Paths have no prefix. */
  readonly mounts: ((app: Express) => void | Promise<void>)[];
}

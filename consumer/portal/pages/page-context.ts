import type { PortalPage } from "../site/index.js";
import type { Viewer } from "../ui/index.js";
import type { CalledAs } from "./stand-in.js";
import type { TitleBarOptions } from "./views/index.js";

/** How the engine's visit was opened. A sandboxed frame has to open its own in the same way. */
export interface VisitFlags {
  editDefaults?: boolean;
  unguarded?: boolean;
  namespaceSalt?: string;
}

/** A page as one route shows it to one viewer. */
export interface PageContext {
  viewer: Viewer;
  page: PortalPage;
  /** The page's URL, to which its state is added. */
  base: string;
  titleBar: TitleBarOptions;
  options: VisitFlags;
  calledAs?: CalledAs | undefined;
  /** The id of the window that the keyboard starts in. */
  autofocus?: string | undefined;
  /** The windows go into someone else's document. */
  published?: boolean;
  /** A script has asked for windows that the document could not wait for. */
  late?: boolean;
}

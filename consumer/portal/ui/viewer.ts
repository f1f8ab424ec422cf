import type { IncomingMessage, ServerResponse } from "node:http";
import type { PortalUser } from "../../page/index.js";
import type { Person } from "../accounts/index.js";
import type { PortalPage } from "../site/index.js";
import type { Text } from "../text/index.js";
import type { AccountLinks } from "./identity.js";
import type { ColorScheme, Theme } from "./theme/index.js";

/** One request, with all that a view needs to know about who is looking and how the portal should look to them. */
export interface Viewer {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** Stands before every path that the portal writes. Empty, or with no closing slash. */
  readonly prefix: string;
  /** The request's path and query as the browser has them, prefix included. */
  readonly url: string;
  readonly secure: boolean;
  readonly text: Text;
  /** The site's own language, which pages' titles are in unless they are translated. */
  readonly language: string;
  readonly theme: Theme;
  readonly colorScheme: ColorScheme;
  readonly person: Person | undefined;
  /** Whose menus a designer is shown in place of their own, and the path below which those lead. */
  readonly standIn?: { audience: PortalUser | undefined; base: string };
  /** All of the site's pages, whoever may see them. */
  readonly pages: readonly PortalPage[];
  /** The portal's address with its prefix, for URLs that are used from other origins. */
  absoluteBase(): string;
  accountLinks(page?: PortalPage): AccountLinks;
}

export function assetUrl({ theme, prefix }: Viewer, name: string): string {
  return prefix + theme.assets.path(name);
}

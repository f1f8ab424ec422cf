// What is known of a window without calling its portlet: its titles, and what its title bar may offer.
import type { LocalizedString } from "../../../src/protocol/types.js";
import type { Connection } from "../../client/remote/index.js";
import {
  NORMAL,
  offeredPortlet,
  PORTAL_WINDOW_STATES,
  translate,
  VIEW,
  type PlacedWindow,
  type WindowResult,
  type WindowTitles,
} from "../model/index.js";
import type { WindowCustomisations } from "../preferences/index.js";
import type { PageRequest } from "../request/index.js";

export type TitleBar = WindowTitles & Pick<WindowResult, "mode" | "windowState" | "modes" | "windowStates">;

const ONLY_VIEW = [VIEW];
const ONLY_NORMAL = [NORMAL];

/** `connection` is that of the window's producer, and `preferredTitle` is what the portlet's markup asked for. */
export function titleBarOf(
  { locales, options, state }: PageRequest,
  { id, settings }: PlacedWindow,
  connection: Connection | undefined,
  { own, defaults }: WindowCustomisations = {},
  preferredTitle?: string,
): TitleBar {
  const description = connection?.portlets.get(settings.portlet);
  const portlet = description && offeredPortlet(description);
  const modes = (options.editDefaults ? portlet?.designersModes : portlet?.modes) ?? ONLY_VIEW;
  const windowStates = portlet?.windowStates ?? ONLY_NORMAL;
  const { mode, windowState } = state.windowOf(id);

  const described = (text: LocalizedString | undefined): string | undefined =>
    connection && translate(text, connection.description, locales);
  const chosen = own?.title ?? defaults?.title ?? settings.title;
  const chosenShort = own?.short_title ?? own?.title ?? defaults?.short_title ?? settings.shortTitle ?? chosen;
  const title = chosen ?? (preferredTitle || described(description?.title ?? description?.displayName) || id);
  const hasOwnTitle = own?.title || own?.short_title;
  const personal = hasOwnTitle
    ? { title: own.title ?? undefined, shortTitle: own.short_title ?? undefined }
    : undefined;
  return {
    title,
    shortTitle: chosenShort ?? (described(description?.shortTitle) || title),
    personal,
    personalised: Boolean(personal ?? own?.handle),
    mode: modes.includes(mode) ? mode : VIEW,
    windowState:
      windowStates.includes(windowState) || PORTAL_WINDOW_STATES.includes(windowState) ? windowState : NORMAL,
    modes,
    windowStates,
  };
}

// What is known of a window without calling its portlet: its titles, and what its title bar may offer.
import type { WindowRows } from "../clones/resolve.js";
import type { PlacedWindow } from "../page-plan.js";
import type { PageView } from "../page-view.js";
import { factsOf, NORMAL, translate, VIEW } from "../portlet-facts.js";
import type { WindowResult } from "../types.js";

const ONLY_VIEW = [VIEW];
const ONLY_NORMAL = [NORMAL];
const ALWAYS_POSSIBLE = ["wsrp:minimized", "wsrp:maximized", "wsrp:solo"];

/** A result that says `loading`, for the caller to complete. */
export function frameOf(
  view: PageView,
  window: PlacedWindow,
  rows?: WindowRows,
  preferredTitle?: string,
): WindowResult {
  const { parts, locales, options } = view.request;
  const { settings, id } = window;
  const connection = parts.producers.get(settings.producer)?.client.connection;
  const description = connection?.portlets.get(settings.portlet);
  const portlet = description && factsOf(description);
  const modes = (options.editDefaults ? portlet?.designersModes : portlet?.modes) ?? ONLY_VIEW;
  const windowStates = portlet?.windowStates ?? ONLY_NORMAL;
  const { mode, windowState } = view.state.windowOf(id);

  const own = rows?.own;
  const chosen = own?.title ?? rows?.below?.title ?? settings.title;
  const chosenShort = own?.short_title ?? own?.title ?? rows?.below?.short_title ?? settings.shortTitle ?? chosen;
  const described =
    description && translate(description.title ?? description.displayName, connection!.description, locales);
  const title = chosen ?? (preferredTitle || described || id);
  const personal =
    own?.title || own?.short_title
      ? { title: own.title ?? undefined, shortTitle: own.short_title ?? undefined }
      : undefined;
  return {
    id,
    state: "loading",
    title,
    shortTitle:
      chosenShort ?? ((description && translate(description.shortTitle, connection!.description, locales)) || title),
    personal,
    personalised: Boolean(personal ?? own?.handle),
    markup: "",
    locale: undefined,
    mode: modes.includes(mode) ? mode : VIEW,
    windowState: windowStates.includes(windowState) || ALWAYS_POSSIBLE.includes(windowState) ? windowState : NORMAL,
    modes,
    windowStates,
    stale: false,
    notice: undefined,
    timing: { start: 0, end: 0, source: "none" },
  };
}

import { isDeepStrictEqual } from "node:util";
import type { PlacedWindow } from "../model/index.js";
import type { Producers } from "../producers/index.js";
import type { PageRequest } from "../request/index.js";
import { writeWindow } from "../url/index.js";

/** The windows that may look different from what the browser shows. Without `from`, all of them. */
export function changedWindows(
  { windows, from, state, reached, targetId }: PageRequest,
  producers: Producers,
): string[] {
  if (!from) return [...windows.keys()];
  const sameParameters = isDeepStrictEqual(from.parameters, state.parameters);
  const differs = ({ id, settings }: PlacedWindow): boolean => {
    if (reached ? reached.has(id) : id === targetId) return true;
    if (writeWindow(id, from.windowOf(id)) !== writeWindow(id, state.windowOf(id))) return true;
    if (sameParameters) return false;
    const portlet = producers.portletOf(settings);
    return !portlet || !isDeepStrictEqual(from.publicValuesFor(portlet), state.publicValuesFor(portlet));
  };
  return [...windows.values()].filter(differs).map(({ id }) => id);
}

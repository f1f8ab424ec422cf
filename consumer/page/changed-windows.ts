import { isDeepStrictEqual } from "node:util";
import type { PlacedWindow } from "./page-plan.js";
import type { PageRequest } from "./page-request.js";
import { factsOf } from "./portlet-facts.js";
import { writeWindow, type PageState } from "./url/page-state.js";

/** The windows whose portlets are told something else in one state of the page than in the other. */
export function changedWindows(
  request: PageRequest,
  before: PageState,
  after: PageState,
  also: ReadonlySet<string>,
): string[] {
  const sameParameters = isDeepStrictEqual(before.parameters, after.parameters);
  const differs = ({ id, settings }: PlacedWindow): boolean => {
    if (also.has(id) || writeWindow(id, before.windowOf(id)) !== writeWindow(id, after.windowOf(id))) return true;
    if (sameParameters) return false;
    const description = request.parts.producers
      .get(settings.producer)
      ?.client.connection?.portlets.get(settings.portlet);
    const portlet = description && factsOf(description);
    return !portlet || !isDeepStrictEqual(before.publicValuesFor(portlet), after.publicValuesFor(portlet));
  };
  return [...request.windows.values()].filter(differs).map(({ id }) => id);
}

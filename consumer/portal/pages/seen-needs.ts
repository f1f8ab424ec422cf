import { LRUCache } from "lru-cache";
import type { MarkupNeed, WindowSettings } from "../../page/index.js";

const keyOf = ({ producer, portlet }: WindowSettings): string => `${producer} ${portlet}`;

/** What any view of each portlet has needed since this instance started, to tell designers why a choice was made. */
export class SeenNeeds {
  readonly #byPortlet = new LRUCache<string, Set<MarkupNeed>>({ max: 2000 });

  note(window: WindowSettings, needs: readonly MarkupNeed[]): void {
    if (needs.length > 0) this.#byPortlet.set(keyOf(window), new Set([...this.of(window), ...needs]));
  }

  of(window: WindowSettings): MarkupNeed[] {
    return [...(this.#byPortlet.get(keyOf(window)) ?? [])];
  }
}

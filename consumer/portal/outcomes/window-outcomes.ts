// Puts together what all instances have seen of a site's windows.
import type { WindowSettings } from "../../page/index.js";
import { healthOf, type Run, type WindowHealth, type WindowRuns } from "./condition.js";
import type { OutcomeRecorder } from "./recorder.js";
import type { OutcomeTable } from "./table.js";

/** A window that now shows another portlet starts afresh. */
const keyOf = (page: string, { id, producer, portlet }: Omit<WindowRuns, "page" | "runs">): string =>
  JSON.stringify([page, id, producer, portlet]);

/** Gives nothing for a window that has no outcomes. */
export type HealthLookup = (pageKey: string, window: WindowSettings) => WindowHealth | undefined;

export class WindowOutcomes {
  constructor(
    private readonly table: OutcomeTable,
    private readonly recorder: OutcomeRecorder,
  ) {}

  /** Of every window, or only of those that have failed in the last day. It takes one statement. */
  async read(which: "all" | "failed"): Promise<HealthLookup> {
    const now = Date.now();
    const byWindow = new Map<string, Run[]>();
    for (const seen of [...(await this.table.readOthers(which, now)), ...this.recorder.windows]) {
      const key = keyOf(seen.page, seen);
      byWindow.set(key, [...(byWindow.get(key) ?? []), ...seen.runs]);
    }
    return (pageKey, window) => {
      const runs = byWindow.get(keyOf(pageKey, window));
      const health = runs && healthOf(runs, now);
      return (which === "all" ? health?.runs.length : health?.failure) ? health : undefined;
    };
  }
}

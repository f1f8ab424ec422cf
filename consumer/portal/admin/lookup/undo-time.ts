import type { Screen } from "../../ui/index.js";
import type { AdminSite } from "./admin-site.js";

const UNITS = { day: 86_400_000, hour: 3_600_000, minute: 60_000, second: 1000 };

/** The blank of a text that says for how long what is removed can come back. It never promises too much. */
export function undoTime({ text }: Screen, { removals: { keptMs } }: AdminSite): { time: string } {
  const [unit, ms] = Object.entries(UNITS).find(([, length]) => keptMs >= length) ?? ["second", 1000];
  return { time: Math.floor(keptMs / ms).toLocaleString(text.locale, { style: "unit", unit, unitDisplay: "long" }) };
}

import { html, type Html } from "../../../../src/text/html.js";
import type { Statistics } from "../../../client/remote/index.js";
import type { Screen } from "../../ui/index.js";
import { duration, time } from "../widgets/index.js";

const BARS = 80;

/** A round number at or a little above `value`, for the end of a scale. */
export function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return [1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8, 10].map((step) => step * power).find((top) => top >= value)!;
}

/** A bar for each of the latest calls, the newest last. */
export function latencyPlot(screen: Screen, { recent }: Statistics): Html {
  const { text } = screen;
  const calls = recent.slice(-BARS);
  if (calls.length === 0) return html`<p class="muted">${text("health.noCalls")}</p>`;
  const slowest = Math.max(...calls.map(({ milliseconds }) => milliseconds));
  const top = roundUp(slowest);
  const bars = calls.map(({ milliseconds, operation, outcome }) => {
    const title = `${operation}, ${duration(screen, milliseconds)}${outcome === "ok" ? "" : `, ${outcome}`}`;
    return html`<i${outcome !== "ok" && html` class="failed"`} style="height:${((100 * milliseconds) / top).toFixed(1)}%" title="${title}"></i>`;
  });
  const failed = calls.filter(({ outcome }) => outcome !== "ok").length;
  const label = text("health.plot", { count: calls.length, slowest: duration(screen, slowest), failed });
  return html`<figure class="plot"><div class="scale" aria-hidden="true"><span>${duration(screen, top)}</span><span>0</span></div>
<div class="bars" role="img" aria-label="${label}" style="--bars:${Math.max(calls.length, BARS / 4)}">${bars}</div>
<figcaption><span>${text("health.plotCaption", { count: calls.length })}</span>${time(calls.at(-1)!.at)}</figcaption></figure>`;
}

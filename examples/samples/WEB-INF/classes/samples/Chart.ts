import { GenericPortlet, html } from "wsrp-portal";
import type { RenderRequest, RenderResponse } from "wsrp-portal";
import { OFFICES } from "./offices.js";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"];
/** The top and the foot of the bars, in pixels. Widths are percentages, so the chart fits any column. */
const [TOP, FOOT] = [16, 128];
// The portal's colours, and our own for a portal that has none by these names.
const STRONG = "var(--accent, #3554d1)";
const FAINT = `color-mix(in srgb, ${STRONG} 25%, transparent)`;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

function key(label: string, fill: string) {
  return html`<span><svg width="10" height="10" aria-hidden="true"><rect width="10" height="10" rx="3" style="fill: ${fill}" /></svg> ${label}</span>`;
}

/** A chart in SVG that needs no script. It follows the public parameter `city`, and is cached for everyone. */
export default class Chart extends GenericPortlet {
  override doView(request: RenderRequest, response: RenderResponse): void {
    const city = request.getParameter("city") ?? "";
    const offices = OFFICES.has(city) ? [OFFICES.get(city)!] : [...OFFICES.values()];
    const desks = sum(offices.map((office) => office.desks));
    const week = (name: "lastWeek" | "weekBefore") =>
      DAYS.map((_, day) => sum(offices.map((office) => office[name][day]!)));
    const [last, before] = [week("lastWeek"), week("weekBefore")];

    const y = (count: number): number => Math.round(FOOT - ((FOOT - TOP) * count) / Math.max(...last, ...before));
    const bar = (x: number, count: number, fill: string) =>
      html`<rect x="${x}%" y="${y(count)}" width="6.5%" height="${FOOT - y(count)}" rx="4" style="fill: ${fill}" />`;
    const days = DAYS.map(
      (name, day) => html`${bar(day * 20 + 3, before[day]!, FAINT)}${bar(day * 20 + 10.25, last[day]!, STRONG)}
        <text x="${day * 20 + 13.5}%" y="${y(last[day]!) - 5}" font-weight="600">${last[day]}</text>
        <text x="${day * 20 + 10}%" y="${FOOT + 18}">${name}</text>`,
    );
    const share = Math.round((100 * sum(last)) / (desks * DAYS.length));
    const inWords = DAYS.map((name, day) => `${name} ${last[day]}, after ${before[day]}`).join("; ");
    response.write(html`
      <div style="display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 0 1rem; margin-bottom: 0.75rem">
        <span class="portlet-font-dim">
          <b class="portlet-font" style="font-size: 1.5em">${share}%</b>
          of ${desks} desks in ${OFFICES.has(city) ? city : "all offices"}
        </span>
        <span class="portlet-icon-label" style="display: flex; gap: 0.75rem">
          ${key("Week before", FAINT)} ${key("Last week", STRONG)}
        </span>
      </div>
      <svg class="portlet-font-dim" width="100%" height="${FOOT + 20}" role="img" aria-label="Desks in use: ${inWords}"
        fill="currentColor" font-size="12" text-anchor="middle" style="display: block">${days}</svg>`);
  }
}

// The table of windows under Health: how each one's latest views and actions ended.
import { html, type Html } from "../../../../src/text/html.js";
import { needsAttention, type HealthLookup, type Run } from "../../outcomes/index.js";
import type { Screen } from "../../ui/index.js";
import {
  checkLink,
  conditionBadge,
  failureDetail,
  observedWindows,
  outcomeName,
  pagePath,
  portletName,
  windowProblem,
  windowTitle,
  type AdminSite,
  type ObservedWindow,
} from "../lookup/index.js";
import { offsetOf, pager, PER_SCREEN, table, time } from "../widgets/index.js";

const STRETCHES = 16;

/** The oldest comes first. A stretch grows only slowly with its count, so that one failure among thousands is seen. */
function strip(screen: Screen, runs: Run[]): Html {
  const number = (count: number): string => count.toLocaleString(screen.text.locale);
  const total = (failed: boolean): string =>
    number(runs.reduce((sum, { reason, count }) => (Boolean(reason) === failed ? sum + count : sum), 0));
  const stretches = runs.slice(-STRETCHES).map((run) => {
    const title = `${number(run.count)} × ${outcomeName(screen, run)}${run.cause ? `: ${run.cause}` : ""}`;
    return html`<i${run.reason && html` class="danger"`} style="flex:${Math.log2(run.count + 1).toFixed(1)}" title="${title}"></i>`;
  });
  return html`<div><div class="strip" aria-hidden="true">${stretches}</div>
<span class="detail">${screen.text("health.tally", { fine: total(false), failed: total(true) })}</span></div>`;
}

function row(screen: Screen, site: AdminSite, observed: ObservedWindow): unknown[] {
  const { page, window, health } = observed;
  // Its last view may have been fine, and its producer have gone since.
  const problem = !needsAttention(health.condition) && windowProblem(screen, site, page, window);
  const state = problem
    ? html`<span class="badge dot danger">${screen.text("outcome.unavailable")}</span><p class="detail failure">${problem}</p>`
    : conditionBadge(screen, health.condition);
  const check = health.failure && html`<span class="detail">${checkLink(screen, site, observed)}</span>`;
  return [
    html`${windowTitle(screen, site, window)}
<span class="detail"><a href="${screen.url(pagePath(page))}">${page.title || page.name}</a> · ${portletName(site, window)}</span>`,
    html`${state}${failureDetail(screen, health)}`,
    strip(screen, health.runs),
    html`<div>${time(health.runs.at(-1)!.last)}${check}</div>`,
  ];
}

export function windowsTable(screen: Screen, site: AdminSite, healthOf: HealthLookup): Html {
  const { text } = screen;
  const windows = observedWindows(site, healthOf);
  const shown = windows.slice(offsetOf(screen), offsetOf(screen) + PER_SCREEN);
  const columns = [text("health.window"), text("health.state"), text("health.recent"), text("health.lastSeen")];
  const rows = shown.map((observed) => row(screen, site, observed));
  return html`<section class="outcomes" id="windows"><h2>${text("health.windows")}</h2>
<p class="muted">${text(windows.length ? "health.windowsHint" : "health.noViews")}</p>
${rows.length > 0 && table(columns, rows)}${pager(screen, "/admin/health", windows.length)}</section>`;
}

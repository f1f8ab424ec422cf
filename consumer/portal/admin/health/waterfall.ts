// /admin/health/pages/<name>: renders a page for the administrator, and shows how long each window took and why.
import { html, type Html } from "../../../../src/text/html.js";
import type { WindowResult } from "../../../page/index.js";
import type { Screen } from "../../ui/index.js";
import { findSitePage, pagePath, type AdminSite } from "../lookup/index.js";
import { duration, emptyState, linkButton, showAdminScreen, type SingleWindows } from "../widgets/index.js";
import { roundUp } from "./latency-plot.js";

interface Scale {
  totalMs: number;
  deadlineMs: number;
}

const share = (milliseconds: number, { totalMs }: Scale): string => `${((100 * milliseconds) / totalMs).toFixed(2)}%`;

function row(screen: Screen, result: WindowResult, producer: string, scale: Scale): Html {
  const { text } = screen;
  const { start, end, source } = result.timing;
  const failed = result.state !== "ready" || result.stale;
  const late = end > scale.deadlineMs;
  const outcome = failed
    ? text(`outcome.${result.reason ?? "failed"}`)
    : text(late ? "outcome.late" : `source.${source}`);
  const look = failed ? "danger" : late ? "warning" : source === "cache" ? "success" : "";
  const deadline =
    scale.deadlineMs <= scale.totalMs && html`<b style="inset-inline-start:${share(scale.deadlineMs, scale)}"></b>`;
  return html`<li><div><strong>${result.title || result.id}</strong><span class="detail">${producer || text("text.kind")}</span></div>
<div class="track" aria-hidden="true"><i class="${look}" style="margin-inline-start:${share(start, scale)};width:${share(end - start, scale)}"></i>${deadline}</div>
<div class="took">${duration(screen, end - start)} <span class="badge ${look}">${outcome}</span></div>
${result.cause && html`<p class="notice danger">${result.cause}</p>`}</li>`;
}

export async function showWaterfall(screen: Screen, site: AdminSite, windows: SingleWindows): Promise<void> {
  const { text } = screen;
  const { page, key } = findSitePage(screen, site);
  // Without the assembly timeout, so that a late window's whole time is seen.
  const whole = { ...page, key, assemblyTimeoutSeconds: undefined };
  const visit = await windows.open(screen, { page: whole, path: `/pages/${page.name}` });
  const results = new Map<string, WindowResult>();
  await visit.render((result) => results.set(result.id, result));

  const slowest = Math.max(0, ...[...results.values()].map(({ timing }) => timing.end));
  const scale = { totalMs: roundUp(slowest), deadlineMs: (page.assemblyTimeoutSeconds ?? Infinity) * 1000 };
  const rows = visit.windows.map(({ id, producer }) => row(screen, results.get(id)!, producer, scale));
  const ticks = [0, 0.5, 1].map((part) => html`<span>${duration(screen, scale.totalMs * part)}</span>`);
  const deadline =
    scale.deadlineMs <= scale.totalMs && text("waterfall.deadline", { time: duration(screen, scale.deadlineMs) });
  showAdminScreen(
    screen,
    {
      section: "health",
      title: text("waterfall.title", { title: page.title || page.name }),
      parent: ["/admin/health", text("admin.health")],
      lead: rows.length > 0 && html`${text("waterfall.total", { time: duration(screen, slowest) })} ${deadline}`,
      actions: html`<div class="button-row">${linkButton(screen, pagePath(page), "site.editPage")}
${linkButton(screen, `/admin/health/pages/${page.name}`, "waterfall.again", "primary")}</div>`,
    },
    rows.length
      ? html`<ul class="card waterfall"><li aria-hidden="true"><div class="ticks">${ticks}</div></li>${rows}</ul>`
      : emptyState(text("page.empty")),
  );
}

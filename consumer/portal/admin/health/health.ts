// /admin/health: how each producer has been answering this instance, and how each window has done on all of them.
import { html, type Html } from "../../../../src/text/html.js";
import type { ProducerEntry } from "../../../page/index.js";
import type { WindowOutcomes } from "../../outcomes/index.js";
import type { SiteProducer } from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import {
  pausedWindows,
  placeOf,
  producerPath,
  producerProblemNotice,
  stateBadge,
  stateOf,
  titleOf,
  troubledWindows,
  type AdminSite,
} from "../lookup/index.js";
import { duration, emptyState, linkButton, PER_SCREEN, showAdminScreen } from "../widgets/index.js";
import { latencyPlot } from "./latency-plot.js";
import { windowsTable } from "./windows.js";

const MOST_NAMES = 10;

function measures(screen: Screen, site: AdminSite, { client, cacheHits, cacheMisses }: ProducerEntry): Html {
  const { text } = screen;
  const { breaker } = client.status();
  const paused = pausedWindows(screen, site, client.name);
  const statistics = client.statistics();
  const percent = (share: number): string =>
    share.toLocaleString(text.locale, { style: "percent", maximumFractionDigits: 1 });
  const any = statistics.recent.length > 0;
  const figures: [string, string | false][] = [
    [text("health.breaker"), text(`breaker.${breaker}`)],
    [text("health.errorRate"), any && percent(statistics.errorRate)],
    [text("health.cacheHits"), cacheHits + cacheMisses > 0 && percent(cacheHits / (cacheHits + cacheMisses))],
    [text("health.median"), any && duration(screen, statistics.medianMs)],
    [text("health.p95"), any && duration(screen, statistics.p95Ms)],
    [text("health.calls"), statistics.totalCalls.toLocaleString(text.locale)],
  ];
  return html`${paused.length > 0 && html`<p class="notice warning">${text("health.openCircuits", { names: paused.slice(0, MOST_NAMES).join("; ") })}</p>`}
<div class="measures"><dl class="figures">${figures.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value || "–"}</dd></div>`)}</dl>
${latencyPlot(screen, statistics)}</div>`;
}

function producerCard(screen: Screen, site: AdminSite, producer: SiteProducer): Html {
  const { name } = producer;
  const { state, problem } = stateOf(site, producer);
  const client = site.clientOf(name);
  const troubled = troubledWindows(site, name).map(({ page, window }) => placeOf(screen, site, page, window));
  const more = troubled.length > MOST_NAMES && screen.text("list.andMore", { count: troubled.length - MOST_NAMES });
  const windows =
    !problem &&
    troubled.length > 0 &&
    html`<p class="notice warning">${screen.text("health.troubled", { names: troubled.slice(0, MOST_NAMES).join("; ") })} ${more}</p>`;
  return html`<section class="card"><div class="heading-row"><div class="admin-title">
<h2><a href="${screen.url(producerPath(name))}">${titleOf(producer)}</a></h2>${stateBadge(screen, state)}
${client?.trace.until && html`<span class="badge warning">${screen.text("trace.on")}</span>`}</div>
${client && linkButton(screen, `${producerPath(name)}/trace`, "trace.heading", "small")}</div>
${producerProblemNotice(screen, problem, { inFile: !producer.stored })}${windows}${client && measures(screen, site, site.running(name)!)}</section>`;
}

/** `clustered` says that other instances may share the database, whose figures for producers are not shown here. */
export async function showHealth(
  screen: Screen,
  site: AdminSite,
  outcomes: WindowOutcomes | undefined,
  clustered: boolean,
): Promise<void> {
  const { text } = screen;
  await site.checkProducers();
  const producers = [...site.snapshot.producers.values()].map((producer) => producerCard(screen, site, producer));
  const pages = site.snapshot.pageList
    .slice(0, PER_SCREEN)
    .map(
      ({ name, title }) =>
        html`<a class="button small" href="${screen.url(`/admin/health/pages/${name}`)}">${title || name}</a>`,
    );
  const waterfalls = html`<section class="card"><h2>${text("waterfall.heading")}</h2><p class="muted">${text("waterfall.hint")}</p>
<div class="button-row">${pages}${site.snapshot.pages.size > pages.length && linkButton(screen, "/admin/pages", "list.all", "small")}</div></section>`;
  showAdminScreen(
    screen,
    {
      section: "health",
      title: text("admin.health"),
      lead: clustered && text("health.figuresHere"),
      actions: producers.length > 0 && linkButton(screen, "/admin/health", "health.update"),
    },
    producers.length
      ? html`${producers}${outcomes && windowsTable(screen, site, await outcomes.read("all"))}${pages.length > 0 && waterfalls}`
      : emptyState(text("producers.none"), linkButton(screen, "/admin/register", "producers.register", "primary")),
  );
}

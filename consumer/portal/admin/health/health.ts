// /admin/health: how each producer has been answering this instance.
import { html, type Html } from "../../../../src/text/html.js";
import type { ProducerEntry } from "../../../page/producers.js";
import type { Screen } from "../../screens/screen.js";
import { awaitConnections, clientOf, type Admin } from "../context.js";
import { duration, emptyState, linkButton, show } from "../layout.js";
import { pausedWindows } from "../pages/site-page.js";
import { producerPath, stateBadge, stateOf, titleOf, troubleNotice } from "../producers/state.js";
import type { SiteProducer } from "../site/snapshot.js";
import { latencyPlot } from "./latency-plot.js";

function measures(screen: Screen, admin: Admin, { client, cacheHits, cacheMisses }: ProducerEntry): Html {
  const { text } = screen;
  const { breaker } = client.status();
  const paused = pausedWindows(screen, admin, client.name);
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
  return html`${paused.length > 0 && html`<p class="notice warning">${text("health.openCircuits", { names: paused.slice(0, 20).join("; ") })}</p>`}
<div class="measures"><dl class="figures">${figures.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value || "–"}</dd></div>`)}</dl>
${latencyPlot(screen, statistics)}</div>`;
}

function producerCard(screen: Screen, admin: Admin, producer: SiteProducer): Html {
  const { name } = producer;
  const { state, problem } = stateOf(admin, producer);
  const client = clientOf(admin, name);
  return html`<section class="card"><div class="heading-row"><div class="admin-title">
<h2><a href="${screen.url(producerPath(name))}">${titleOf(producer)}</a></h2>${stateBadge(screen, state)}
${client?.trace.until && html`<span class="badge warning">${screen.text("trace.on")}</span>`}</div>
${client && linkButton(screen, `${producerPath(name)}/trace`, "trace.heading", "small")}</div>
${troubleNotice(screen, problem)}${client && measures(screen, admin, admin.engine.producers.get(name)!)}</section>`;
}

export async function showHealth(screen: Screen, admin: Admin): Promise<void> {
  const { text, viewer } = screen;
  await awaitConnections(admin);
  const producers = [...admin.snapshot.producers.values()].map((producer) => producerCard(screen, admin, producer));
  const pages = admin.snapshot.pageList.map(
    ({ name, title }) =>
      html`<a class="button small" href="${screen.url(`/admin/health/pages/${name}`)}">${title || name}</a>`,
  );
  const waterfalls = html`<section class="card"><h2>${text("waterfall.heading")}</h2><p class="muted">${text("waterfall.hint")}</p>
<div class="button-row">${pages}</div></section>`;
  show(
    screen,
    {
      section: "health",
      title: text("admin.health"),
      lead: viewer.portal.host.store.shared && text("health.thisInstance"),
      actions: producers.length > 0 && linkButton(screen, "/admin/health", "health.update"),
    },
    producers.length
      ? html`${producers}${pages.length > 0 && waterfalls}`
      : emptyState(text("producers.none"), linkButton(screen, "/admin/register", "producers.register", "primary")),
  );
}

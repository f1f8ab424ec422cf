// /admin/producers
import { html } from "../../../../src/text/html.js";
import type { Screen } from "../../ui/index.js";
import { producerPath, stateBadge, stateOf, titleOf, type AdminSite } from "../lookup/index.js";
import { emptyState, fileBadge, linkButton, showAdminScreen, table } from "../widgets/index.js";

export async function listProducers(screen: Screen, site: AdminSite): Promise<void> {
  const { text } = screen;
  await site.checkProducers();
  const rows = [...site.snapshot.producers.values()].map((producer) => {
    const connection = site.clientOf(producer.name)?.connection;
    return [
      html`<a href="${screen.url(producerPath(producer.name))}">${titleOf(producer)}</a> ${!producer.stored && fileBadge(screen)}
<span class="detail">${producer.settings?.wsdl}</span>`,
      stateBadge(screen, stateOf(site, producer).state),
      connection ? `${connection.version}.0` : "–",
      connection?.portlets.size ?? "–",
    ];
  });
  const register = linkButton(screen, "/admin/register", "producers.register", "primary");
  const columns = [
    text("producers.producer"),
    text("producers.state"),
    text("producers.version"),
    text("admin.portlets"),
  ];
  showAdminScreen(
    screen,
    { section: "producers", title: text("admin.producers"), actions: rows.length > 0 && register },
    rows.length ? table(columns, rows) : emptyState(text("producers.none"), register),
  );
}

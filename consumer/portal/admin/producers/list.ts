// /admin/producers
import { html } from "../../../../src/text/html.js";
import type { Screen } from "../../screens/screen.js";
import { awaitConnections, clientOf, type Admin } from "../context.js";
import { emptyState, fileBadge, linkButton, show, table } from "../layout.js";
import { producerPath, stateBadge, stateOf, titleOf } from "./state.js";

export async function listProducers(screen: Screen, admin: Admin): Promise<void> {
  const { text } = screen;
  await awaitConnections(admin);
  const rows = [...admin.snapshot.producers.values()].map((producer) => {
    const connection = clientOf(admin, producer.name)?.connection;
    return [
      html`<a href="${screen.url(producerPath(producer.name))}">${titleOf(producer)}</a> ${!producer.stored && fileBadge(screen)}
<span class="detail">${producer.settings?.wsdl}</span>`,
      stateBadge(screen, stateOf(admin, producer).state),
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
  show(
    screen,
    { section: "producers", title: text("admin.producers"), actions: rows.length > 0 && register },
    rows.length ? table(columns, rows) : emptyState(text("producers.none"), register),
  );
}

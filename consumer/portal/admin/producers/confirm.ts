// The two steps that lose people's preferences. Each first shows the pages that it affects.
import type { Store } from "../../../../src/store/store.js";
import { html, type Html } from "../../../../src/text/html.js";
import type { RemoteProducer } from "../../../client/remote/index.js";
import { registrationStorageFor, type PageEngine } from "../../../page/index.js";
import { writtenPage, type SiteProducer } from "../../site/index.js";
import { checkbox, type Screen } from "../../ui/index.js";
import { findProducer, producerGuard, producerPath, storedPart, titleOf, type AdminSite } from "../lookup/index.js";
import { formButtons, revisionOf, showAdminScreen } from "../widgets/index.js";
import { withTrialClient } from "./draft.js";
import { pagesUsing, placements } from "./usage.js";

function confirm(
  screen: Screen,
  site: AdminSite,
  producer: SiteProducer,
  verb: "remove" | "reregister",
  guard?: Html,
  option?: Html | false,
): void {
  const { text } = screen;
  const path = producerPath(producer.name);
  const name = titleOf(producer);
  const content = html`${guard}<p>${text(`producers.${verb}Warning`)}</p>
<h2>${text("producers.affected")}</h2>${placements(screen, site, producer.name)}
${option}${formButtons(screen, `producers.${verb}`, path, "destructive")}`;
  showAdminScreen(
    screen,
    { section: "producers", title: text(`producers.${verb}Title`, { name }), parent: [path, name] },
    screen.post(`${path}/${verb}`, content, html`class="card form"`),
  );
}

export function confirmReregistration(screen: Screen, site: AdminSite): void {
  confirm(screen, site, findProducer(screen, site), "reregister");
}

export async function removeProducer(screen: Screen, site: AdminSite, store: Store, engine: PageEngine): Promise<void> {
  const { form, text } = screen;
  const producer = findProducer(screen, site);
  const { name } = producer;
  storedPart(producer);
  const editable = pagesUsing(site, name).filter((page) => page.revision !== undefined);
  let deregistered: boolean | undefined;
  const remove = async (): Promise<void> => {
    await site.change(async (writer) => {
      await writer.removeProducer(name, revisionOf(form));
      for (const { key, page, revision } of form.has("windows") ? editable : []) {
        const columns = page.columns.map((column) => column.filter((window) => window.producer !== name));
        await writer.savePage(key, writtenPage({ ...page, columns }), revision!);
      }
    });
    // The change has stopped the engine's client, so another is needed to deregister.
    const { settings, problem } = producer;
    const storage = registrationStorageFor(store, name);
    const deregister = (client: RemoteProducer): Promise<boolean> =>
      client.deregister().then(
        () => true,
        () => false,
      );
    if (settings && !problem) deregistered = await withTrialClient(screen, settings, deregister, storage);
    await engine.producers.remove(name);
  };
  if (screen.posted && (await form.attempt(remove)))
    return screen.goTo("/admin/producers", deregistered ? "producerRemoved" : "producerForgotten");
  if (!screen.posted) form.fill({ windows: true });
  const option = editable.length > 0 && checkbox(form, "windows", text("producers.removeWindows"));
  confirm(screen, site, producer, "remove", await producerGuard(screen, site, producer), option);
}

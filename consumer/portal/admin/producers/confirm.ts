// The two steps that lose people's preferences. Each first shows the pages that it affects.
import { html, type Html } from "../../../../src/text/html.js";
import type { RemoteProducer } from "../../../client/remote/index.js";
import { registrationStorageFor } from "../../../page/registration-store.js";
import { checkbox, problems } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import type { Admin } from "../context.js";
import { formButtons, show } from "../layout.js";
import { revisionField, revisionOf } from "../revision.js";
import { writtenPage } from "../site/written.js";
import type { SiteProducer } from "../site/snapshot.js";
import { withTrialClient } from "./draft.js";
import { findProducer, producerPath, storedPart, titleOf } from "./state.js";
import { pagesUsing, placements } from "./usage.js";

function confirm(
  screen: Screen,
  admin: Admin,
  producer: SiteProducer,
  verb: "remove" | "reregister",
  fields?: Html,
): void {
  const { text } = screen;
  const path = producerPath(producer.name);
  const name = titleOf(producer);
  const content = html`${problems(screen.form)}<p>${text(`producers.${verb}Warning`)}</p>
<h2>${text("producers.affected")}</h2>${placements(screen, admin, producer.name)}
${fields}${formButtons(screen, `producers.${verb}`, path, "destructive")}`;
  show(
    screen,
    { section: "producers", title: text(`producers.${verb}Title`, { name }), parent: [path, name] },
    screen.post(`${path}/${verb}`, content, html`class="card form"`),
  );
}

export function confirmReregistration(screen: Screen, admin: Admin): void {
  confirm(screen, admin, findProducer(screen, admin), "reregister");
}

export async function removeProducer(screen: Screen, admin: Admin): Promise<void> {
  const { form, text } = screen;
  const producer = findProducer(screen, admin);
  const { name } = producer;
  const { revision } = storedPart(producer);
  const editable = pagesUsing(admin, name).filter((page) => page.revision !== undefined);
  let told: boolean | undefined;
  const remove = async (): Promise<void> => {
    await admin.site.change(async (site) => {
      await site.removeProducer(name, revisionOf(form));
      for (const { key, page, revision } of form.has("windows") ? editable : []) {
        const columns = page.columns.map((column) => column.filter((window) => window.producer !== name));
        await site.savePage(key, writtenPage({ ...page, columns }), revision!);
      }
    });
    // The engine has already let go of its client.
    const { settings, problem } = producer;
    const storage = registrationStorageFor(screen.viewer.portal.host.store, name);
    const deregister = (client: RemoteProducer): Promise<boolean> =>
      client.deregister().then(
        () => true,
        () => false,
      );
    if (settings && !problem) told = await withTrialClient(screen, settings, deregister, storage);
    await admin.engine.producers.remove(name);
  };
  if (screen.posted && (await form.attempt(remove)))
    return screen.goTo("/admin/producers", told ? "producerRemoved" : "producerForgotten");
  if (!screen.posted) form.fill({ windows: true });
  const option = editable.length > 0 && checkbox(form, "windows", text("producers.removeWindows"));
  confirm(screen, admin, producer, "remove", html`${revisionField(form, revision)}${option}`);
}

// /admin/producers/<name>/edit. It saves without asking the producer, which may be the very thing that is down.
import { html } from "../../../../src/text/html.js";
import type { Tickets } from "../../http/index.js";
import { formErrors, type Screen } from "../../ui/index.js";
import { findProducer, producerPath, storedPart, titleOf, type AdminSite } from "../lookup/index.js";
import { formButtons, revisionField, revisionOf, showAdminScreen, type KnownRoles } from "../widgets/index.js";
import { connectionFields, connectionValues, readConnection } from "./connection-fields.js";
import { checkDraft, draftField, postedDraft, withTrialClient } from "./draft.js";
import { peopleFields, peopleValues, readPeople } from "./people-fields.js";
import { propertyFields, readProperties } from "./property-fields.js";

export async function editProducer(
  screen: Screen,
  site: AdminSite,
  tickets: Tickets,
  knownRoles: KnownRoles,
): Promise<void> {
  const { form, text } = screen;
  const producer = findProducer(screen, site);
  const { name } = producer;
  const { written, revision } = storedPart(producer);
  const path = producerPath(name);
  let draft = written;
  if (screen.posted) {
    const typed = readPeople(form, readProperties(form, readConnection(form, postedDraft(screen, tickets) ?? written)));
    draft = { ...typed, name, disabled: written.disabled };
    const settings = checkDraft(screen, draft);
    if (settings) await withTrialClient(screen, settings, async () => {});
    if (await form.attempt(() => site.change((writer) => writer.saveProducer(draft, revisionOf(form))))) {
      return screen.goTo(path, "saved");
    }
  } else form.fill({ ...connectionValues(written), ...peopleValues(written) });

  await site.awaitConnections([name]);
  const client = site.clientOf(name);
  const properties = propertyFields(form, draft, client?.status().askedProperties ?? []);
  const content = html`${formErrors(form)}${revisionField(form, revision)}${screen.posted && draftField(screen, tickets, draft)}
<section class="card"><h2>${text("register.connection")}</h2>${connectionFields(form, draft, { fixedName: true })}</section>
${properties.length > 0 && html`<section class="card"><h2>${text("register.properties")}</h2>${properties}</section>`}
<section class="card"><h2>${text("producers.people")}</h2>${peopleFields(form, await knownRoles.list(site.snapshot), client?.connection)}</section>
${formButtons(screen, "form.save", path)}`;
  showAdminScreen(
    screen,
    {
      section: "producers",
      title: text("producers.editTitle", { name: titleOf(producer) }),
      parent: [path, titleOf(producer)],
    },
    screen.post(`${path}/edit`, content, html`class="form" enctype="multipart/form-data"`),
  );
}

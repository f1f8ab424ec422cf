// /admin/producers/<name>/edit. It saves without asking the producer, which may be the very thing that is down.
import { html } from "../../../../src/text/html.js";
import type { Tickets } from "../../http/index.js";
import type { NamedSettings, WrittenSettings } from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import { findProducer, producerGuard, producerPath, storedPart, titleOf, type AdminSite } from "../lookup/index.js";
import { formButtons, revisionOf, showAdminScreen, type FormValues, type KnownRoles } from "../widgets/index.js";
import { connectionFields, connectionValues, readConnection } from "./connection-fields.js";
import { checkDraft, typedSecretsField, withTrialClient, withTypedSecrets } from "./draft.js";
import { peopleFields, peopleValues, readPeople } from "./people-fields.js";
import { propertyFields, propertyValues, readProperties } from "./property-fields.js";

const valuesOf = (written: WrittenSettings): FormValues => ({
  ...connectionValues(written),
  ...propertyValues(written),
  ...peopleValues(written),
});

export async function editProducer(
  screen: Screen,
  site: AdminSite,
  tickets: Tickets,
  knownRoles: KnownRoles,
): Promise<void> {
  const { form, text } = screen;
  const producer = findProducer(screen, site);
  const { name } = producer;
  const { written } = storedPart(producer);
  const path = producerPath(name);
  const read = (before: WrittenSettings): NamedSettings => ({
    ...readPeople(form, readProperties(form, readConnection(form, before))),
    name,
    disabled: written.disabled,
  });
  let draft = written;
  if (screen.posted) {
    draft = read(withTypedSecrets(screen, tickets, written));
    const settings = checkDraft(screen, draft);
    if (settings) await withTrialClient(screen, settings, async () => {});
    if (await form.attempt(() => site.change((writer) => writer.saveProducer(draft, revisionOf(form))))) {
      return screen.goTo(path, "saved");
    }
  } else form.fill(valuesOf(written));
  const guard = await producerGuard(screen, site, producer, valuesOf);
  // The guard has merged the other change into the form.
  if (form.status === 409) draft = read(draft);

  await site.awaitConnections([name]);
  const client = site.clientOf(name);
  const properties = propertyFields(form, draft, client?.status().askedProperties ?? []);
  const content = html`${guard}${screen.posted && typedSecretsField(screen, tickets, written, draft)}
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

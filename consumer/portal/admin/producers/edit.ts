// /admin/producers/<name>/edit. It saves without asking the producer, which may be the very thing that is down.
import { html } from "../../../../src/text/html.js";
import { problems } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import { awaitConnections, clientOf, type Admin } from "../context.js";
import { formButtons, show } from "../layout.js";
import { revisionField, revisionOf } from "../revision.js";
import { knownRoles } from "../role-fields.js";
import type { Named } from "../site/site-writer.js";
import { connectionFields, connectionValues, readConnection } from "./connection-fields.js";
import { checkDraft, draftField, postedDraft, withTrialClient } from "./draft.js";
import { peopleFields, peopleValues, readPeople } from "./people-fields.js";
import { propertyFields, readProperties } from "./property-fields.js";
import { findProducer, producerPath, storedPart, titleOf } from "./state.js";

export async function editProducer(screen: Screen, admin: Admin): Promise<void> {
  const { form, text } = screen;
  const producer = findProducer(screen, admin);
  const { name } = producer;
  const { written, revision } = storedPart(producer);
  const path = producerPath(name);
  let draft = written;
  if (screen.posted) {
    const typed = readPeople(form, readProperties(form, readConnection(form, postedDraft(screen) ?? written)));
    draft = { ...typed, name, disabled: written.disabled } as Named;
    const settings = checkDraft(screen, draft);
    if (settings) await withTrialClient(screen, settings, async () => {});
    if (await form.attempt(() => admin.site.change((site) => site.saveProducer(draft, revisionOf(form))))) {
      return screen.goTo(path, "saved");
    }
  } else form.fill({ ...connectionValues(written), ...peopleValues(written) });

  await awaitConnections(admin, [name]);
  const client = clientOf(admin, name);
  const properties = propertyFields(form, draft, client?.status().askedProperties ?? []);
  const content = html`${problems(form)}${revisionField(form, revision)}${screen.posted && draftField(screen, draft)}
<section class="card"><h2>${text("register.connection")}</h2>${connectionFields(form, draft, { fixedName: true })}</section>
${properties.length > 0 && html`<section class="card"><h2>${text("register.properties")}</h2>${properties}</section>`}
<section class="card"><h2>${text("producers.people")}</h2>${peopleFields(form, await knownRoles(screen, admin), client?.connection)}</section>
${formButtons(screen, "form.save", path)}`;
  show(
    screen,
    {
      section: "producers",
      title: text("producers.editTitle", { name: titleOf(producer) }),
      parent: [path, titleOf(producer)],
    },
    screen.post(`${path}/edit`, content, html`class="form"`),
  );
}

// /admin/producers/<name>: one producer, and the buttons that act on it.
import { html, type Html } from "../../../../src/text/html.js";
import { SetupError } from "../../../client/remote/index.js";
import { hidden } from "../../screens/fields.js";
import type { Screen } from "../../screens/screen.js";
import { awaitConnections, clientOf, type Admin } from "../context.js";
import { duration, facts, fileBadge, linkButton, show, time } from "../layout.js";
import { portletList } from "../portlets/cards.js";
import { revisionOf } from "../revision.js";
import { withValue } from "../site/paths.js";
import type { Named } from "../site/site-writer.js";
import type { SiteProducer } from "../site/snapshot.js";
import {
  findProducer,
  producerPath,
  stateBadge,
  stateOf,
  storedPart,
  titleOf,
  troubleNotice,
  type Trouble,
} from "./state.js";
import { placements } from "./usage.js";

function actions(screen: Screen, admin: Admin, { name, stored, settings }: SiteProducer): Html {
  const { text } = screen;
  const path = producerPath(name);
  const running = clientOf(admin, name) !== undefined;
  const verb = settings?.disabled ? "enable" : "disable";
  return html`<div class="button-row">
${running && screen.post(`${path}/refresh`, html`<button>${text("producers.refresh")}</button>`)}
${running && linkButton(screen, `${path}/trace`, "trace.heading")}
${running && !settings?.registration.handle && linkButton(screen, `${path}/reregister`, "producers.reregister")}
${stored && screen.post(`${path}/${verb}`, html`${hidden({ revision: stored.revision })}<button>${text(`producers.${verb}`)}</button>`)}
${stored && linkButton(screen, `${path}/remove`, "form.remove", "danger")}
${stored && linkButton(screen, `${path}/edit`, "form.edit", "primary")}</div>`;
}

function connectionFacts(screen: Screen, admin: Admin, { name, settings }: SiteProducer): Html {
  const { text } = screen;
  const status = clientOf(admin, name)?.status();
  const connected = status?.version !== undefined;
  return facts([
    [text("producerField.name"), name],
    [text("producerField.wsdl"), settings && html`<code>${settings.wsdl}</code>`],
    [text("producers.markupPort"), status?.endpoints.Markup && html`<code>${status.endpoints.Markup}</code>`],
    [text("producers.version"), connected && `${status.version}.0`],
    [
      text("producers.registration"),
      connected && text(status.registered ? "producers.registered" : "producers.unregistered"),
    ],
    [text("producers.lease"), status?.leaseEndsAt && time(status.leaseEndsAt)],
    [text("producers.described"), status?.describedAt && time(status.describedAt)],
    [text("producers.timeout"), settings && duration(screen, settings.timeoutSeconds * 1000)],
    [text("producerField.timeoutMessage"), settings?.timeoutMessage],
    [text("producers.profile"), settings && (settings.profileFields.join(", ") || text("admin.nothing"))],
  ]);
}

export async function showProducer(screen: Screen, admin: Admin, trouble?: Trouble): Promise<void> {
  const { text } = screen;
  const producer = findProducer(screen, admin);
  await awaitConnections(admin, [producer.name]);
  const { state, problem } = stateOf(admin, producer);
  show(
    screen,
    {
      section: "producers",
      title: titleOf(producer),
      parent: ["/admin/producers", text("admin.producers")],
      badges: html`${stateBadge(screen, state)}${!producer.stored && fileBadge(screen)}`,
      actions: actions(screen, admin, producer),
      lead: !producer.stored && text("admin.managedRefusal"),
    },
    html`${troubleNotice(screen, trouble ?? problem, screen.posted)}
<div class="split"><section class="card"><h2>${text("register.connection")}</h2>${connectionFacts(screen, admin, producer)}</section>
<section class="card"><h2>${text("producers.usedOn")}</h2>${placements(screen, admin, producer.name)}</section></div>
${portletList(screen, admin, producer)}`,
  );
}

/** Asks something of a producer. A failure is shown with the producer, and says which step failed. */
export async function reconnect(screen: Screen, admin: Admin, how: "refresh" | "reregister"): Promise<void> {
  const { name } = findProducer(screen, admin);
  const began = Date.now();
  try {
    await screen.found(clientOf(admin, name))[how]();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    screen.form.status = 502;
    return showProducer(screen, admin, error);
  }
  await admin.site.change((site) => site.order(name, { refresh_from: began }));
  screen.goTo(producerPath(name), how);
}

export async function setDisabled(screen: Screen, admin: Admin, disabled: boolean): Promise<void> {
  const producer = findProducer(screen, admin);
  // Saving now would lose the credentials that cannot be read.
  if (producer.problem) return screen.goTo(`${producerPath(producer.name)}/edit`);
  const written = withValue(storedPart(producer).written, ["disabled"], disabled || undefined) as Named;
  await admin.site.change((site) => site.saveProducer(written, revisionOf(screen.form)));
  screen.goTo(producerPath(producer.name), disabled ? "disabled" : "enabled");
}

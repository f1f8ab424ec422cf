// /admin/producers/<name>: one producer, and the buttons that act on it.
import { html, type Html } from "../../../../src/text/html.js";
import { SetupError } from "../../../client/remote/index.js";
import { withValue, type NamedSettings, type SiteProducer } from "../../site/index.js";
import { hidden, type Screen } from "../../ui/index.js";
import {
  findProducer,
  producerGuard,
  producerPath,
  producerProblemNotice,
  stateBadge,
  stateOf,
  storedPart,
  titleOf,
  type AdminSite,
  type ProducerProblem,
} from "../lookup/index.js";
import { portletList } from "../portlets/index.js";
import {
  duration,
  facts,
  fileBadge,
  formButtons,
  linkButton,
  revisionOf,
  showAdminScreen,
  time,
} from "../widgets/index.js";
import { placements } from "./usage.js";

function actions(screen: Screen, site: AdminSite, { name, stored, settings }: SiteProducer): Html {
  const { text } = screen;
  const path = producerPath(name);
  const running = site.clientOf(name) !== undefined;
  const verb = settings?.disabled ? "enable" : "disable";
  return html`<div class="button-row">
${running && screen.post(`${path}/refresh`, html`<button>${text("producers.refresh")}</button>`)}
${running && linkButton(screen, `${path}/trace`, "trace.heading")}
${running && !settings?.registration.handle && linkButton(screen, `${path}/reregister`, "producers.reregister")}
${stored && screen.post(`${path}/${verb}`, html`${hidden({ revision: stored.revision })}<button>${text(`producers.${verb}`)}</button>`)}
${stored && linkButton(screen, `${path}/remove`, "form.remove", "danger")}
${stored && linkButton(screen, `${path}/edit`, "form.edit", "primary")}</div>`;
}

function connectionFacts(screen: Screen, site: AdminSite, { name, settings }: SiteProducer): Html {
  const { text } = screen;
  const status = site.clientOf(name)?.status();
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

export async function showProducer(screen: Screen, site: AdminSite, failure?: ProducerProblem): Promise<void> {
  const { text } = screen;
  const producer = findProducer(screen, site);
  await site.checkProducers([producer.name]);
  const { state, problem } = stateOf(site, producer);
  showAdminScreen(
    screen,
    {
      section: "producers",
      title: titleOf(producer),
      parent: ["/admin/producers", text("admin.producers")],
      badges: html`${stateBadge(screen, state)}${!producer.stored && fileBadge(screen)}`,
      actions: actions(screen, site, producer),
      lead: !producer.stored && text("admin.managedRefusal"),
    },
    html`${producerProblemNotice(screen, failure ?? problem, { alert: screen.posted, inFile: !producer.stored })}
<div class="split"><section class="card"><h2>${text("register.connection")}</h2>${connectionFacts(screen, site, producer)}</section>
<section class="card"><h2>${text("producers.usedOn")}</h2>${placements(screen, site, producer.name)}</section></div>
${portletList(screen, site, producer)}`,
  );
}

/** Asks something of a producer. A failure is shown with the producer, and says which step failed. */
export async function reconnect(screen: Screen, site: AdminSite, how: "refresh" | "reregister"): Promise<void> {
  const { name } = findProducer(screen, site);
  const began = Date.now();
  try {
    await screen.found(site.clientOf(name))[how]();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    screen.form.status = 502;
    return showProducer(screen, site, error);
  }
  await site.change(async (writer) => {
    await writer.refreshFrom(name, began);
    if (how === "reregister") await writer.recordProducer(name, { action: "reregistered" });
  });
  screen.goTo(producerPath(name), how);
}

export async function setDisabled(screen: Screen, site: AdminSite, disabled: boolean): Promise<void> {
  const producer = findProducer(screen, site);
  // Saving now would lose the credentials that cannot be read.
  if (producer.problem) return screen.goTo(`${producerPath(producer.name)}/edit`);
  const written = withValue(storedPart(producer).written, ["disabled"], disabled || undefined) as NamedSettings;
  const { form, text } = screen;
  const path = producerPath(producer.name);
  if (await form.attempt(() => site.change((writer) => writer.saveProducer(written, revisionOf(form)))))
    return screen.goTo(path, disabled ? "disabled" : "enabled");
  const verb = disabled ? "disable" : "enable";
  const content = html`${await producerGuard(screen, site, producer)}${formButtons(screen, `producers.${verb}`, path)}`;
  showAdminScreen(
    screen,
    { section: "producers", title: text(`producers.${verb}`), parent: [path, titleOf(producer)] },
    screen.post(`${path}/${verb}`, content, html`class="card form"`),
  );
}

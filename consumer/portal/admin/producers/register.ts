// /admin/register: connect, answer what the producer asks, and confirm. Nothing is stored until it has all worked.
import type { PropertyDescription } from "../../../../src/protocol/types.js";
import { html, type Html } from "../../../../src/text/html.js";
import {
  memoryRegistrationStorage,
  proposalFor,
  SetupError,
  type Problem,
  type Proposal,
  type RemoteProducer,
} from "../../../client/remote/index.js";
import type { ProducerSettings } from "../../../page/index.js";
import type { Tickets } from "../../http/index.js";
import { nameTaken, type NamedSettings, type WrittenSettings } from "../../site/index.js";
import { PortalError } from "../../text/index.js";
import { formErrors, hidden, type Screen } from "../../ui/index.js";
import {
  findProducer,
  producerPath,
  producerProblemNotice,
  stateOf,
  titleOf,
  type AdminSite,
} from "../lookup/index.js";
import { portletList } from "../portlets/index.js";
import { formButtons, linkButton, showAdminScreen } from "../widgets/index.js";
import { connectionFields, connectionValues, readConnection } from "./connection-fields.js";
import { checkDraft, draftField, postedDraft, withTrialClient } from "./draft.js";
import { propertyFields, readProperties } from "./property-fields.js";

const STEPS = ["connection", "properties", "confirmation"] as const;

function showStep(screen: Screen, current: (typeof STEPS)[number], body: Html): void {
  const { text } = screen;
  const steps = STEPS.map((step, index) => {
    const mark = step === current ? html` aria-current="step"` : index < STEPS.indexOf(current) && html` class="done"`;
    return html`<li${mark}>${text(`register.${step}`)}</li>`;
  });
  const parent: [string, string] = ["/admin/producers", text("admin.producers")];
  showAdminScreen(
    screen,
    { section: "producers", title: text("producers.register"), parent },
    html`<ol class="steps">${steps}</ol>${body}`,
  );
}

function failure(screen: Screen, error: Problem | undefined): Html | false | undefined {
  if (!error) return formErrors(screen.form);
  screen.form.status = 422;
  return producerProblemNotice(screen, error, { alert: true });
}

function showConnection(
  screen: Screen,
  tickets: Tickets,
  draft: WrittenSettings,
  error?: Problem,
  notice?: Html,
): void {
  const content = html`${notice ?? failure(screen, error)}${hidden({ proposed: screen.form.optional("proposed") })}${screen.posted && draftField(screen, tickets, draft)}
${connectionFields(screen.form, draft, { fixedName: false })}${formButtons(screen, "register.connect", "/admin/producers")}`;
  showStep(
    screen,
    "connection",
    screen.post("/admin/register", content, html`class="card form" enctype="multipart/form-data" data-register`),
  );
}

/** Shows the form again with what the producer's policy asks for. It does so once, so that the choice stays the person's. */
function showProposal(screen: Screen, tickets: Tickets, draft: WrittenSettings, proposal: Proposal): void {
  const proposed = { ...draft, wsSecurity: { ...(draft.wsSecurity as object | undefined), ...proposal } };
  screen.form.fill({ ...connectionValues(proposed), proposed: true });
  const notice = html`<p class="notice" role="status">${screen.text("register.proposal", { profile: proposal.profile })}</p>`;
  showConnection(screen, tickets, proposed, undefined, notice);
}

function showProperties(
  screen: Screen,
  tickets: Tickets,
  draft: WrittenSettings,
  asked: PropertyDescription[],
  error?: Problem,
): void {
  const { text } = screen;
  const content = html`${failure(screen, error)}<p>${text("register.asks")}</p>
${draftField(screen, tickets, draft)}${hidden({ step: "properties" })}${propertyFields(screen.form, draft, asked)}
<div class="button-row"><button class="button primary">${text("register.finish")}</button>
<button name="back" value="true">${text("form.back")}</button></div>`;
  showStep(screen, "properties", screen.post("/admin/register", content, html`class="card form"`));
}

interface Outcome {
  asked: PropertyDescription[];
  error: Problem | undefined;
  /** What the WSDL's policy demands, and the settings lack. */
  proposal?: Proposal | undefined;
}

async function connect(client: RemoteProducer): Promise<Outcome> {
  const error = await client.refresh().then(
    () => undefined,
    (cause: Error) => (cause instanceof SetupError ? cause : Promise.reject(cause)),
  );
  const { askedProperties: asked, registered, problem } = client.status();
  const { policy, settings } = client;
  const proposal = policy && !policy.isOptional ? proposalFor(policy, settings.wsSecurity) : undefined;
  // Answers that were refused are worth correcting, even where the producer would serve us unregistered.
  return { asked, proposal, error: error ?? (asked.length && !registered ? problem : undefined) };
}

/** Reads what the producer asks for, without registering. */
async function readRequirements(screen: Screen, settings: ProducerSettings): Promise<Outcome | undefined> {
  const unregistered = { ...settings, registration: { ...settings.registration, enabled: false, handle: undefined } };
  const outcome = await withTrialClient(screen, unregistered, connect);
  if (outcome && settings.registration.handle) return { asked: [], error: undefined, proposal: outcome.proposal };
  return outcome?.error?.step === "registration" ? { ...outcome, error: undefined } : outcome;
}

/** Registers, and stores the producer with its registration. What cannot be stored is deregistered again. */
function register(
  screen: Screen,
  site: AdminSite,
  draft: WrittenSettings,
  settings: ProducerSettings,
): Promise<Outcome | undefined> {
  const storage = memoryRegistrationStorage();
  const work = async (client: RemoteProducer): Promise<Outcome> => {
    const outcome = await connect(client);
    const registration = await storage.load();
    let stored = false;
    try {
      if (!outcome.error) {
        stored = await screen.form.attempt(() =>
          site.change(async (writer) => {
            await writer.addProducer(draft as NamedSettings);
            await writer.keepRegistration(settings.name, registration);
          }),
        );
      }
    } finally {
      if (!stored) await client.deregister({ force: true });
    }
    return outcome;
  };
  return withTrialClient(screen, settings, work, storage);
}

function checkName(site: AdminSite, name: string): void {
  if (site.snapshot.producers.has(name)) throw nameTaken(name);
  // A browser would take these for a path's own segments.
  if (/^\.\.?$/.test(name)) throw new PortalError("producers.dotName", { field: "name" });
}

export async function registerProducer(screen: Screen, site: AdminSite, tickets: Tickets): Promise<void> {
  const { form } = screen;
  if (!screen.posted) {
    form.fill({ timeoutSeconds: 10 });
    return showConnection(screen, tickets, {});
  }
  const answered = form.get("step") === "properties";
  const draft = (answered ? readProperties : readConnection)(form, postedDraft(screen, tickets) ?? {});
  if (answered) form.fill(connectionValues(draft));
  const settings = form.has("back") ? undefined : checkDraft(screen, draft);
  if (!settings || !(await form.attempt(() => checkName(site, settings.name))))
    return showConnection(screen, tickets, draft);

  if (!answered) {
    const requirements = await readRequirements(screen, settings);
    if (requirements?.proposal && !form.has("proposed"))
      return showProposal(screen, tickets, draft, requirements.proposal);
    if (!requirements || requirements.error) return showConnection(screen, tickets, draft, requirements?.error);
    if (requirements.asked.length) return showProperties(screen, tickets, draft, requirements.asked);
  }
  const outcome = await register(screen, site, draft, settings);
  if (answered && outcome?.error?.step === "registration")
    return showProperties(screen, tickets, draft, outcome.asked, outcome.error);
  if (!outcome || outcome.error || form.errors.size) return showConnection(screen, tickets, draft, outcome?.error);
  screen.goTo(`${producerPath(settings.name)}/registered`);
}

export async function showRegistered(screen: Screen, site: AdminSite): Promise<void> {
  const producer = findProducer(screen, site);
  await site.awaitConnections([producer.name]);
  showStep(
    screen,
    "confirmation",
    html`<div class="notice success heading-row" role="status"><p>${screen.text("register.done", { name: titleOf(producer) })}</p>
${linkButton(screen, producerPath(producer.name), "register.settings", "small")}</div>
${producerProblemNotice(screen, stateOf(site, producer).problem)}${portletList(screen, site, producer)}`,
  );
}

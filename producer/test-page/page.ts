// The page at `/`, and at each application's root: what is served, and where to register it.
import type { ApplicationDefinition, PortletDefinition } from "../../src/container/definitions.js";
import type { Container } from "../../src/container/host.js";
import { localize } from "../../src/container/localize.js";
import { html, type Html } from "../../src/text/html.js";
import type { Addresses } from "../addresses.js";
import type { HttpCall } from "../call.js";
import type { ProducerSettings } from "../settings.js";
import type { Audience } from "./audience.js";
import { sendDocument } from "./document.js";
import { browserLocales, previewPath } from "./preview.js";

const REGISTRATION = {
  open: "Registration is optional.",
  required: "Registration is required.",
  "out-of-band": "Registration is out of band: ask the operator for a handle.",
};

function wsdlUrls(address: string): Html {
  const row = (label: string, path: string): Html =>
    html`<dt><a href="${address}${path}?WSDL">${label}</a></dt><dd><code>${address}${path}?WSDL</code></dd>`;
  return html`<dl class="urls">${row("Both versions", "")}${row("WSRP 2.0", "/wsrp2")}${row("WSRP 1.0", "/wsrp1")}</dl>`;
}

function portletCard(portlet: PortletDefinition, frame: string, root: string, locales: string[]): Html {
  const title = localize(portlet.title, locales)?.value ?? portlet.name;
  const description = localize(portlet.description, locales)?.value;
  const modes = [...new Set(portlet.supports.flatMap((support) => support.modes))];
  const preview = root + previewPath(portlet);
  return html`<article>
  <header>
    <h3>${title}${portlet.needsVersion2 && html` <span class="badge">2.0 only</span>`}</h3>
    <code>${portlet.handle}</code>
    ${description && html`<p>${description}</p>`}
    <p class="modes">${modes.map((mode) => html`<a href="${preview}?mode=${encodeURIComponent(mode)}" target="${frame}">${mode}</a> `)}</p>
  </header>
  <iframe name="${frame}" title="Preview of ${title}" src="${preview}" loading="lazy"></iframe>
</article>`;
}

function applicationSection(
  call: HttpCall,
  addresses: Addresses,
  { name, portlets }: ApplicationDefinition,
  index: number,
  restingSeconds: number | undefined,
): Html {
  const locales = browserLocales(call.request);
  // From the root that the browser is at, which need not be the public one.
  const root = new URL(addresses.service(call.request, undefined)).pathname.slice(0, -"/portlets".length);
  return html`<section>
  <h2>${name} <span class="count">${portlets.length} portlet${portlets.length === 1 ? "" : "s"}</span></h2>
  ${restingSeconds && html`<p class="empty" role="alert">Its worker keeps dying, so it is rested for another ${restingSeconds} s. The log has the cause.</p>`}
  ${call.application === undefined && html`<details><summary>Register this application alone</summary>${wsdlUrls(addresses.service(call.request, name))}</details>`}
  <div class="portlets">${portlets.map((portlet, i) => portletCard(portlet, `preview-${index}-${i}`, root, locales))}</div>
</section>`;
}

export function sendTestPage(
  call: HttpCall,
  { status, hidden, maySee }: Audience,
  container: Pick<Container, "catalog" | "restingSeconds">,
  addresses: Addresses,
  { registration, authentication }: Pick<ProducerSettings, "registration" | "authentication">,
): void {
  const { application } = call;
  const deployed = [...container.catalog.applications.values()];
  const shown = deployed.filter(({ name }) => (application ?? name) === name && maySee(name));
  const title = application === undefined ? "WSRP producer" : `WSRP producer: ${application}`;
  const body = html`<main>
  <h1>${title}</h1>
  <p class="lead">Give one of these URLs to your portal. ${REGISTRATION[registration.mode]}
  ${authentication.consumers.length > 0 && "Consumers must authenticate."}</p>
  ${wsdlUrls(addresses.service(call.request, application))}
  ${shown.map((definition, index) => applicationSection(call, addresses, definition, index, container.restingSeconds(definition.name)))}
  ${shown.length === 0 && html`<p class="empty">${hidden ?? "There are no portlets to show."}</p>`}
</main>`;
  sendDocument(call, "page", status, title, body);
}

// The header of every screen: the portal's name, its pages, the colour scheme and the account.
import { html, raw, type Html } from "../../../src/text/html.js";
import type { Person } from "../accounts/index.js";
import type { PortalPage } from "../site/index.js";
import type { AccountLinks } from "./identity.js";
import { menuBarOf } from "./navigation/index.js";
import { COLOR_SCHEMES } from "./theme/index.js";
import { assetUrl, type Viewer } from "./viewer.js";

function colorSchemeMenu({ text, prefix, colorScheme }: Viewer): Html {
  const choices = COLOR_SCHEMES.map(
    (scheme) =>
      html`<button name="scheme" value="${scheme}" aria-pressed="${String(scheme === colorScheme)}">${text(`theme.${scheme}`)}</button> `,
  );
  const label = text("theme.menu");
  return html`<details class="dropdown"><summary class="wsrp-icon i-theme" title="${label}" aria-label="${label}"><span>${label}</span></summary>
<form class="dropdown-items" method="post" action="${prefix}/theme">${choices}</form></details>`;
}

/** The header up to its account links, which alone depend on the request's URL. */
export function headerStart(viewer: Viewer, current: PortalPage | undefined): Html {
  return html`<a class="skip-link" href="#portal-main">${viewer.text("site.skip")}</a>
<header class="site-header">
<a class="site-brand" href="${viewer.prefix}/"><img src="${assetUrl(viewer, "logo")}" alt="">${viewer.theme.title}</a>
${raw(menuBarOf(viewer, current))}
<div class="site-tools">${colorSchemeMenu(viewer)}`;
}

function accountMenu({ text }: Viewer, { displayName }: Person, links: AccountLinks): Html {
  const { account, administration, editPage, signOut } = links;
  const fields = Object.entries(signOut?.fields ?? {}).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );
  const [initial = "?"] = displayName.trim().toUpperCase();
  return html`${administration && html`<a class="site-admin" href="${administration}">${text("site.administration")}</a>`}
<details class="dropdown"><summary class="site-person" aria-label="${text("site.account", { name: displayName })}">${initial}</summary>
<div class="dropdown-items"><p>${displayName}</p>
${editPage && html`<a href="${editPage}">${text("site.editPage")}</a>`}
${account && html`<a href="${account}">${text("site.ownAccount")}</a>`}
${signOut && html`<form method="post" action="${signOut.action}">${fields}<button>${text("site.signOut")}</button></form>`}
</div></details>`;
}

export function headerEnd(viewer: Viewer, current: PortalPage | undefined): Html {
  const links = viewer.accountLinks(current);
  const account = viewer.person
    ? accountMenu(viewer, viewer.person, links)
    : links.signIn && html`<a href="${links.signIn}">${viewer.text("site.signIn")}</a>`;
  return html`${account}</div></header>`;
}

// /admin/view-as/<who>/<page>: the site as a stranger, or someone with one role, would find it.
import { html, raw, type Html } from "../../../../src/text/html.js";
import { mayView, type PortalUser } from "../../../page/index.js";
import { effectiveRoles, USER } from "../../accounts/index.js";
import { serveSiteMap, type PageServer } from "../../pages/index.js";
import type { PortalPage } from "../../site/index.js";
import { pageHeadingOf, sendScreen, type Screen, type Viewer } from "../../ui/index.js";
import { findSitePage, pagePath, type AdminSite } from "../lookup/index.js";
import { linkButton, type KnownRoles } from "../widgets/index.js";

const STRANGER = "stranger";
const NO_ROLE = "signed-in";
const STYLESHEETS = ["view-as.css"];

/** A role may hold any character, and the base of a page's URLs may not. */
const segmentOf = (role: string): string => `role-${Buffer.from(role).toString("base64url")}`;
const roleIn = (who: string): string => Buffer.from(who.slice("role-".length), "base64url").toString();

/** Where to begin: as the first kind of visitor that the page is meant for. */
export function viewAsPath({ name, roles, public: open }: PortalPage): string {
  return `/admin/view-as/${roles?.length ? segmentOf(roles[0]!) : open ? STRANGER : NO_ROLE}/${name}`;
}

/** Whose menus and windows are shown. */
function audienceOf(screen: Screen): PortalUser | undefined {
  const who = screen.params.who!;
  if (who === STRANGER) return undefined;
  if (who === NO_ROLE) return { id: who, roles: effectiveRoles([]) };
  const role = screen.found(roleIn(who) && segmentOf(roleIn(who)) === who ? roleIn(who) : undefined);
  return { id: who, roles: effectiveRoles([role]) };
}

/**
 * Producers get the designer's own name, and never a role that the designer lacks. The id is one of its own, so that
 * neither the designer's preferences nor their sessions at the producers show.
 */
function callerFor(screen: Screen, audience: PortalUser): PortalUser {
  const { id, name, roles, profile } = screen.require();
  return { id: `${id} as ${audience.id}`, name, profile, roles: roles.filter((one) => audience.roles!.includes(one)) };
}

function viewerFor(screen: Screen): Viewer {
  const standIn = { audience: audienceOf(screen), base: screen.url(`/admin/view-as/${screen.params.who}`) };
  return { ...screen.viewer, standIn };
}

/** It holds links and no form, which an old portlet would take for its own `document.forms[0]`. */
function banner(screen: Screen, roles: string[], page?: PortalPage): Html {
  const { text, params } = screen;
  const labelOf = (who: string): string =>
    who === STRANGER
      ? text("viewAs.stranger")
      : who === NO_ROLE
        ? text("viewAs.noRole")
        : text("viewAs.role", { role: roleIn(who) });
  const links = [STRANGER, NO_ROLE, ...roles.filter((role) => role !== USER).map(segmentOf)].map((who) => {
    const href = screen.url(`/admin/view-as/${who}${page ? `/${page.name}` : ""}`);
    return html`<a href="${href}"${who === params.who && html` aria-current="true"`}>${labelOf(who)}</a> `;
  });
  return html`<section class="view-as" aria-label="${text("viewAs.who")}"><div class="heading-row">
<details class="dropdown"><summary class="button"><span>${text("viewAs.who")}: <strong>${labelOf(params.who!)}</strong></span></summary>
<div class="dropdown-items">${links}</div></details>
${linkButton(screen, page ? pagePath(page) : "/admin/pages", "defaults.leave")}</div><p>${text("viewAs.hint")}</p></section>`;
}

export async function showSiteAs(screen: Screen, site: AdminSite, knownRoles: KnownRoles): Promise<void> {
  const above = banner(screen, await knownRoles.list(site.snapshot));
  serveSiteMap(viewerFor(screen), { above, stylesheets: STYLESHEETS });
}

/** Serves the page's views and resources. Express has taken the route's path off the request's URL. */
export async function servePageAs(
  screen: Screen,
  site: AdminSite,
  knownRoles: KnownRoles,
  pages: PageServer,
): Promise<void> {
  const { text } = screen;
  const { page } = findSitePage(screen, site);
  const viewer = viewerFor(screen);
  const { audience, base } = viewer.standIn!;
  const above = banner(screen, await knownRoles.list(site.snapshot), page);
  const document = { title: text("viewAs.title", { title: page.title || page.name }), stylesheets: STYLESHEETS };
  if (!mayView(page, audience)) {
    const refusal = text(audience ? "viewAs.refused" : "viewAs.signIn");
    const content = html`${above}<h1>${document.title}</h1><p class="empty">${refusal}</p>`;
    return sendScreen(viewer, { ...document, content });
  }
  // Designers can already open any window as themselves, to edit its defaults, so passing the guards gains them nothing.
  await pages.serve(viewer, {
    page: { ...page, columns: page.columns.map((column) => column.filter((window) => mayView(window, audience))) },
    base: `${base}/${screen.params.page}`,
    path: viewer.request.url!.replace(/^\/(?=\?|$)/, ""),
    unguarded: true,
    calledAs: { user: audience && callerFor(screen, audience) },
    wrapper: { ...document, page, heading: html`${above}${raw(pageHeadingOf(viewer, page))}` },
  });
}

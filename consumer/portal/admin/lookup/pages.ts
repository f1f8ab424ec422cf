// Finding, describing and saving the page or the window that a request names.
import { html, type Html } from "../../../../src/text/html.js";
import { isHostWindow, type WindowSettings } from "../../../page/index.js";
import { needsAttention } from "../../outcomes/index.js";
import { treeOf, writtenPage, type PortalPage, type SitePage } from "../../site/index.js";
import { PortalError } from "../../text/index.js";
import type { Screen } from "../../ui/index.js";
import { labelled, revisionOf } from "../widgets/index.js";
import type { AdminSite } from "./admin-site.js";
import { outcomeName, type ObservedWindow } from "./outcomes.js";
import { findOffered } from "./portlets.js";
import { titleOf } from "./producers.js";

export const pagePath = ({ name }: PortalPage): string => `/admin/pages/${name}`;
export const windowPath = (page: PortalPage, { id }: WindowSettings): string => `${pagePath(page)}/windows/${id}`;
export const editorOf = (page: PortalPage): [string, string] => [pagePath(page), page.title || page.name];

/** Also by a name that the page has had, which a form that was opened before it was renamed still gives. */
/** A form may have been opened before its page was renamed. */
export function findSitePage(screen: Screen, { snapshot }: AdminSite): SitePage {
  const name = screen.params.page!;
  const current = screen.posted ? treeOf(snapshot.pageList).find(name)?.name : name;
  return screen.found(snapshot.pages.get(current ?? name));
}

export function findWindow(screen: Screen, page: PortalPage): WindowSettings {
  return screen.found(page.columns.flat().find(({ id }) => id === screen.params.window));
}

export function storedRevision({ revision }: SitePage): number {
  if (revision === undefined) throw new PortalError("admin.managedRefusal", { status: 409 });
  return revision;
}

/** Refuses if the page has changed since the posted form was made. */
export function savePage({ form }: Screen, site: AdminSite, before: SitePage, page: PortalPage): Promise<void> {
  storedRevision(before);
  return site.change((writer) => writer.savePage(before.key, writtenPage(page), revisionOf(form)));
}

export function windowTitle(screen: Screen, site: AdminSite, window: WindowSettings): string {
  return window.title || findOffered(screen, site, window.producer, window.portlet)?.title || window.id;
}

/** The windows that keep failing although their producer answers, so that the breaker has paused them. */
export function pausedWindows(screen: Screen, site: AdminSite, producer: string): string[] {
  const circuits = new Set(site.clientOf(producer)?.status().openCircuits);
  return [...site.snapshot.pages.values()].flatMap(({ page, key }) =>
    page.columns
      .flat()
      .flatMap((window) => (circuits.has(`${key}/${window.id}`) ? placeOf(screen, site, page, window) : [])),
  );
}

export function placeOf(screen: Screen, site: AdminSite, page: PortalPage, window: WindowSettings): string {
  return screen.text("overview.window", { window: windowTitle(screen, site, window), page: page.title || page.name });
}

/** Why a window would be empty, as far as that is known without asking its producer. */
export function windowProblem(
  { text }: Screen,
  site: AdminSite,
  page: PortalPage,
  window: WindowSettings,
): string | undefined {
  if (isHostWindow(window)) return undefined;
  const producer = site.snapshot.producers.get(window.producer);
  if (!producer) return text("why.noProducer", { name: window.producer });
  const name = titleOf(producer);
  const client = site.clientOf(producer.name);
  const { state, openCircuits } = client?.status() ?? { state: producer.problem ? "unusable" : "disabled" };
  if (state !== "ready" || site.unreachable.has(producer.name))
    return text(state === "disabled" || state === "connecting" ? `why.${state}` : "why.down", { name });
  if (!client!.connection?.portlets.has(window.portlet))
    return text("why.notOffered", { name, handle: window.portlet });
  return openCircuits?.includes(`${page.key ?? page.name}/${window.id}`) ? text("why.paused") : undefined;
}

/** The same, or else how its latest calls have failed. */
export function windowTrouble(
  screen: Screen,
  site: AdminSite,
  page: PortalPage,
  window: WindowSettings,
): string | undefined {
  const health = site.failures(page.key ?? page.name, window);
  const problem = windowProblem(screen, site, page, window);
  if (problem || !health || !needsAttention(health.condition)) return problem;
  return `${screen.text("health.lastFailure")}: ${outcomeName(screen, health.failure!)}`;
}

/** Renders the window's page, which shows whether it has recovered. */
export function checkLink(screen: Screen, site: AdminSite, { page, window }: Omit<ObservedWindow, "health">): Html {
  const label = labelled(screen.text("health.check"), placeOf(screen, site, page, window));
  return html`<a href="${screen.url(`/admin/health/pages/${page.name}`)}"${label}</a>`;
}

export function audienceBadges({ text }: Screen, { roles, public: open }: PortalPage): Html {
  if (roles?.length) return html`${roles.map((role) => html`<span class="badge">${role}</span> `)}`;
  return html`<span class="badge">${text(open ? "audience.everyone" : "audience.signedIn")}</span>`;
}

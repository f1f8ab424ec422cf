// How windows have been doing, in words that several screens share.
import { html, type Html } from "../../../../src/text/html.js";
import type { WindowSettings } from "../../../page/index.js";
import {
  needsAttention,
  type Condition,
  type HealthLookup,
  type Run,
  type WindowHealth,
} from "../../outcomes/index.js";
import type { PortalPage } from "../../site/index.js";
import type { Screen } from "../../ui/index.js";
import { time } from "../widgets/index.js";
import type { AdminSite } from "./admin-site.js";

export interface ObservedWindow {
  page: PortalPage;
  window: WindowSettings;
  health: WindowHealth;
}

/** The gravest comes first. */
const LOOKS: Record<Condition, string> = {
  failing: "danger",
  actionsFail: "danger",
  intermittent: "warning",
  recovered: "success",
  working: "success",
};

/** The site's windows that have outcomes: those in most trouble first, and otherwise in the order of the pages. */
export function observedWindows({ snapshot }: AdminSite, healthOf: HealthLookup): ObservedWindow[] {
  const order = Object.keys(LOOKS);
  const windows = [...snapshot.pages.values()].flatMap(({ page, key }) =>
    page.columns.flat().flatMap((window) => {
      const health = healthOf(key, window);
      return health ? { page, window, health } : [];
    }),
  );
  return windows.sort((a, b) => order.indexOf(a.health.condition) - order.indexOf(b.health.condition));
}

const troubled = new WeakMap<AdminSite, ObservedWindow[]>();

/** Those that need attention. A screen may ask once for each of a thousand producers, so the site is searched once. */
export function troubledWindows(site: AdminSite, producer: string): ObservedWindow[] {
  const all =
    troubled.get(site) ?? observedWindows(site, site.failures).filter(({ health }) => needsAttention(health.condition));
  troubled.set(site, all);
  return all.filter(({ window }) => window.producer === producer);
}

export function conditionBadge({ text }: Screen, condition: Condition): Html {
  return html`<span class="badge dot ${LOOKS[condition]}">${text(`condition.${condition}`)}</span>`;
}

export function outcomeName({ text }: Screen, { kind, reason }: Run): string {
  const outcome = text(reason ? `outcome.${reason}` : "health.fine");
  return kind === "action" ? text("health.action", { outcome }) : outcome;
}

/** How and when the window last failed. The cause may hold a producer's text, so only administrators get it. */
export function failureDetail(screen: Screen, { failure }: WindowHealth): Html | undefined {
  return (
    failure &&
    html`<div class="failure"><p class="detail">${screen.text("health.lastFailure")}: ${outcomeName(screen, failure)}, ${time(failure.last)}</p>
${screen.person?.administrator && html`<p class="cause">${failure.cause}</p>`}</div>`
  );
}

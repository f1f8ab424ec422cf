// /admin: what to do first, and what needs attention.
import { html, type Html } from "../../../src/text/html.js";
import { isHostWindow } from "../../page/index.js";
import type { Accounts } from "../accounts/index.js";
import { needsAttention } from "../outcomes/index.js";
import type { TextKey } from "../text/index.js";
import type { Screen } from "../ui/index.js";
import {
  checkLink,
  conditionBadge,
  failureDetail,
  observedWindows,
  offeredPortlets,
  pagePath,
  placeOf,
  portletName,
  producerPath,
  stateBadge,
  stateOf,
  titleOf,
  windowProblem,
  type AdminSite,
  type ObservedWindow,
} from "./lookup/index.js";
import { linkButton, showAdminScreen } from "./widgets/index.js";

const MOST_ROWS = 30;

function firstSteps(screen: Screen, { snapshot }: AdminSite): Html | false {
  const stored = [...snapshot.pages.values()].filter(({ revision }) => revision !== undefined);
  const placed = stored.some(({ page }) => !page.columns.flat().every(isHostWindow));
  const step = (done: boolean, name: "register" | "page" | "place", path: string | false, label: TextKey): Html =>
    html`<li${done && html` class="done"`}><div><h3>${screen.text(`start.${name}`)}</h3>
<p class="muted">${screen.text(`start.${name}Hint`)}</p></div>
${done ? html`<span class="badge success">${screen.text("start.done")}</span>` : path && linkButton(screen, path, label)}</li>`;
  return (
    !placed &&
    html`<section class="card"><h2>${screen.text("start.heading")}</h2><ol class="first-steps">
${step(snapshot.producers.size > 0, "register", screen.require().administrator && "/admin/register", "producers.register")}
${step(stored.length > 0, "page", "/admin/new-page", "pages.new")}
${step(false, "place", "/admin/portlets", "start.browse")}</ol></section>`
  );
}

function windowRow(
  screen: Screen,
  site: AdminSite,
  { page, window, health }: Omit<ObservedWindow, "health"> & Partial<ObservedWindow>,
): Html {
  const problem = windowProblem(screen, site, page, window);
  const badge = health && html` ${conditionBadge(screen, health.condition)}`;
  const check = screen.person?.administrator && html` · ${checkLink(screen, site, { page, window })}`;
  return html`<li><a href="${screen.url(pagePath(page))}">${placeOf(screen, site, page, window)}</a>${badge}${problem && html`<p class="muted">${problem}</p>`}
<span class="detail">${portletName(site, window)}${check}</span>${health && failureDetail(screen, health)}</li>`;
}

function rows({ text }: Screen, items: Html[]): Html {
  const more = items.length - MOST_ROWS;
  return html`<ul class="rows">${items.slice(0, MOST_ROWS)}${more > 0 && html`<li>${text("list.andMore", { count: more })}</li>`}</ul>`;
}

function recoveries(screen: Screen, site: AdminSite): Html | false {
  const items = observedWindows(site, site.failures)
    .filter(
      ({ page, window, health }) => health.condition === "recovered" && !windowProblem(screen, site, page, window),
    )
    .map((one) => windowRow(screen, site, one));
  return (
    items.length > 0 &&
    html`<section class="card"><h2>${screen.text("overview.recovered")}</h2>${rows(screen, items)}</section>`
  );
}

function problemsOf(screen: Screen, site: AdminSite): Html[] {
  const { text } = screen;
  const producers = [...site.snapshot.producers.values()].flatMap((producer) => {
    const { state, problem } = stateOf(site, producer);
    // One that is degraded only by its windows needs no row beside theirs.
    if (!screen.person?.administrator || (!problem && /^(ready|disabled|degraded)$/.test(state))) return [];
    return html`<li><a href="${screen.url(producerPath(producer.name))}">${titleOf(producer)}</a> ${stateBadge(screen, state)}
${problem && html`<p class="muted">${problem.message}</p>`}</li>`;
  });
  const observed = observedWindows(site, site.failures).filter(({ health }) => needsAttention(health.condition));
  const listed = new Set(observed.map(({ window }) => window));
  const foreseen = site.snapshot.pageList.flatMap((page) =>
    page.columns
      .flat()
      .filter((window) => !listed.has(window) && windowProblem(screen, site, page, window))
      .map((window) => ({ page, window })),
  );
  const windows = [...observed, ...foreseen].map((one) => windowRow(screen, site, one));
  const overruled = site.snapshot.overruled.map((name) => html`<li>${text("overview.overruled", { name })}</li>`);
  return [...producers, ...overruled, ...windows];
}

export async function showOverview(screen: Screen, site: AdminSite, accounts: Accounts): Promise<void> {
  const { text } = screen;
  await site.checkProducers();
  const tile = (section: "pages" | "portlets" | "producers" | "people", count: number): Html =>
    html`<a class="card tile" href="${screen.url(`/admin/${section}`)}"><strong>${count.toLocaleString(text.locale)}</strong>
${text(`count.${section}`, { count })}</a>`;
  const administered = screen.person?.administrator && [
    tile("producers", site.snapshot.producers.size),
    tile("people", (await accounts.list("", 0, 1)).total),
  ];
  const people = screen.person?.administrator ? await accounts.rolesProblems() : [];
  const problems = [
    ...people.map(
      ({ id, name, rolesProblem }) => html`<li><a href="${screen.url(`/admin/people/${id}`)}">${name}</a>
<p class="muted">${text(`rolesProblem.${rolesProblem!}`)}</p></li>`,
    ),
    ...problemsOf(screen, site),
  ];
  const attention = problems.length ? rows(screen, problems) : html`<p class="muted">${text("overview.allWell")}</p>`;
  showAdminScreen(
    screen,
    { section: "overview", title: text("site.administration") },
    html`${problems.length === 0 && firstSteps(screen, site)}
<div class="tiles">${tile("pages", site.snapshot.pages.size)}${tile("portlets", offeredPortlets(screen, site).length)}${administered}</div>
${site.snapshot.producers.size + problems.length > 0 && html`<section class="card"><h2>${text("overview.attention")}</h2>${attention}</section>`}
${problems.length > 0 && firstSteps(screen, site)}${recoveries(screen, site)}`,
  );
}

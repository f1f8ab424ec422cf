// /admin: what to do first, and what needs attention.
import { html, type Html } from "../../../src/text/html.js";
import type { Screen } from "../screens/screen.js";
import type { TextKey } from "../text/texts.js";
import { awaitConnections, type Admin } from "./context.js";
import { linkButton, show } from "./layout.js";
import { pagePath, placeOf, windowProblem } from "./pages/site-page.js";
import { offeredPortlets } from "./portlets/offered.js";
import { producerPath, stateBadge, stateOf, titleOf } from "./producers/state.js";

const MOST_PROBLEMS = 30;

function firstSteps(screen: Screen, { snapshot }: Admin): Html | false {
  const stored = [...snapshot.pages.values()].filter(({ revision }) => revision !== undefined);
  const placed = stored.some(({ page }) => page.columns.flat().length > 0);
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

function problemsOf(screen: Screen, admin: Admin): Html[] {
  const { text } = screen;
  const producers = [...admin.snapshot.producers.values()].flatMap((producer) => {
    const { state, problem } = stateOf(admin, producer);
    if (!screen.person?.administrator || (!problem && (state === "ready" || state === "disabled"))) return [];
    return html`<li><a href="${screen.url(producerPath(producer.name))}">${titleOf(producer)}</a> ${stateBadge(screen, state)}
<p class="muted">${problem?.message}</p></li>`;
  });
  const windows = admin.snapshot.pageList.flatMap((page) =>
    page.columns.flat().flatMap((window) => {
      const problem = windowProblem(screen, admin, page, window);
      if (!problem) return [];
      const place = placeOf(screen, admin, page, window);
      return html`<li><a href="${screen.url(pagePath(page))}">${place}</a><p class="muted">${problem}</p></li>`;
    }),
  );
  const overruled = admin.snapshot.overruled.map((name) => html`<li>${text("overview.overruled", { name })}</li>`);
  return [...producers, ...overruled, ...windows];
}

export async function showOverview(screen: Screen, admin: Admin): Promise<void> {
  const { text } = screen;
  await awaitConnections(admin);
  const tile = (section: "pages" | "portlets" | "producers" | "people", count: number): Html =>
    html`<a class="card tile" href="${screen.url(`/admin/${section}`)}"><strong>${count.toLocaleString(text.locale)}</strong>
${text(`admin.${section}`)}</a>`;
  const administered = screen.person?.administrator && [
    tile("producers", admin.snapshot.producers.size),
    tile("people", (await admin.accounts.list("", 0, 1)).total),
  ];
  const problems = problemsOf(screen, admin);
  const more = problems.length - MOST_PROBLEMS;
  const attention = problems.length
    ? html`<ul class="rows">${problems.slice(0, MOST_PROBLEMS)}${more > 0 && html`<li>${text("list.andMore", { count: more })}</li>`}</ul>`
    : html`<p class="muted">${text("overview.allWell")}</p>`;
  show(
    screen,
    { section: "overview", title: text("site.administration") },
    html`${firstSteps(screen, admin)}
<div class="tiles">${tile("pages", admin.snapshot.pages.size)}${tile("portlets", offeredPortlets(screen, admin).length)}${administered}</div>
${admin.snapshot.producers.size + problems.length > 0 && html`<section class="card"><h2>${text("overview.attention")}</h2>${attention}</section>`}`,
  );
}

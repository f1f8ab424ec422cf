// What surrounds every administration screen, and the pieces that several of them use.
import { html, type Html } from "../../../../src/text/html.js";
import type { TextKey } from "../../text/index.js";
import { sendScreen, type Screen } from "../../ui/index.js";

const STYLESHEETS = ["admin-heading.css", "forms.css", "admin.css"];

/** Each section, and whether designers have it too. */
const SECTIONS = {
  overview: true,
  pages: true,
  portlets: true,
  producers: false,
  health: false,
  people: false,
  history: true,
  settings: false,
};
export type Section = keyof typeof SECTIONS;

export interface Heading {
  section: Section;
  title: string;
  /** Beside the title. */
  badges?: Html | false;
  actions?: Html | false;
  /** Under the title. */
  lead?: Html | string | false | undefined;
  notice?: Html;
  /** The screen that this one belongs to. */
  parent?: [path: string, label: string] | undefined;
}

export function heading(screen: Screen, { section, title, badges, actions, lead, notice, parent }: Heading): Html {
  const tabs = (Object.keys(SECTIONS) as Section[])
    .filter((name) => SECTIONS[name] || screen.person?.administrator)
    .map((name) => {
      const href = screen.url(name === "overview" ? "/admin" : `/admin/${name}`);
      return html`<a href="${href}"${name === section && html` aria-current="true"`}>${screen.text(`admin.${name}`)}</a>`;
    });
  return html`<nav class="tabs admin-tabs" aria-label="${screen.text("site.administration")}">${tabs}</nav>
<div class="admin-heading">${parent && html`<a class="admin-parent" href="${screen.url(parent[0])}">${parent[1]}</a>`}
<div class="heading-row"><div class="admin-title"><h1>${title}</h1>${badges}</div>${actions}</div>
${lead && html`<p class="muted">${lead}</p>`}</div>
${screen.doneNotice()}${notice}`;
}

export function showAdminScreen(screen: Screen, head: Heading, body: Html): void {
  const content = html`${heading(screen, head)}${body}`;
  const { title } = head;
  sendScreen(screen.viewer, {
    title,
    content,
    status: screen.form.status,
    stylesheets: STYLESHEETS,
    scripts: ["admin.js"],
  });
}

export function linkButton(screen: Screen, path: string, label: TextKey, look = ""): Html {
  return html`<a class="button ${look}" href="${screen.url(path)}">${screen.text(label)}</a>`;
}

/** The end of the start tag, and the text, of a control that is one of many. Its name says what it acts on. */
export function labelled(label: string, subject: string): Html {
  return html` aria-label="${label}: ${subject}">${label}`;
}

/** The end of a form: what it does, and the way back. */
export function formButtons(screen: Screen, label: TextKey, back: string, look = "primary"): Html {
  return html`<div class="button-row"><button class="button ${look}">${screen.text(label)}</button>
${linkButton(screen, back, "form.cancel")}</div>`;
}

export function emptyState(message: string, next?: Html | false): Html {
  return html`<div class="empty"><p>${message}</p>${next && html`<p>${next}</p>`}</div>`;
}

export const fileBadge = ({ text }: Screen): Html => html`<span class="badge">${text("admin.managed")}</span>`;

/** On a narrow screen each row becomes a card, whose cells carry their column's name. */
export function table(columns: string[], rows: unknown[][]): Html {
  const cell = (value: unknown, index: number): Html =>
    index === 0 ? html`<th scope="row">${value}</th>` : html`<td data-label="${columns[index]}">${value}</td>`;
  return html`<div class="card flush"><table class="table stacking">
<thead><tr>${columns.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${row.map(cell)}</tr>`)}</tbody></table></div>`;
}

/** Names and values. Those with no value are left out. */
export function facts(items: [name: string, value: unknown][]): Html {
  const given = items.filter(([, value]) => value !== undefined && value !== false && value !== "");
  return html`<dl class="facts">${given.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

/** In UTC, until the script puts it in the reader's own zone. */
export function time(at: number): Html {
  const iso = new Date(at).toISOString();
  return html`<time datetime="${iso}">${iso.slice(0, 19).replace("T", " ")} UTC</time>`;
}

export function duration({ text }: Screen, milliseconds: number): string {
  const [value, unit] = milliseconds < 1000 ? [milliseconds, "millisecond"] : [milliseconds / 1000, "second"];
  return value.toLocaleString(text.locale, { style: "unit", unit, maximumFractionDigits: value < 10 ? 1 : 0 });
}

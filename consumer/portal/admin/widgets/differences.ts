// What differs between two versions of a page, a producer, an account or the settings, in the words of their forms.
import { html, type Html } from "../../../../src/text/html.js";
import type { Kind } from "../../history/index.js";
import { isSecretProperty, isSettingsGroup, type WrittenSettings } from "../../site/index.js";
import type { Text, TextKey } from "../../text/index.js";

export type Difference = [label: string, before: string | undefined, after: string | undefined];

/** By the path of a setting, its label and its value. */
type Described = Map<string, [label: string, value: string]>;

const LONGEST_VALUE = 300;
const MOST_ROWS = 100;

/** The labels that are not found under a kind's own prefix. */
const LABELS: Partial<Record<string, TextKey>> = {
  roles: "people.roles",
  outsideRoles: "history.providerRoles",
  disabled: "state.disabled",
  password: "people.password",
  order: "pages.order",
  window: "history.window",
  phone: "pages.links",
  assemblyTimeoutSeconds: "pages.assembly",
  markdown: "text.markdown",
  profileFields: "producers.profile",
};
const PREFIXES = {
  page: "pages",
  window: "windowField",
  producer: "producerField",
  account: "detail",
  settings: "settings",
};

export function labelOf(text: Text, kind: Kind | "window", path: string): string {
  if (kind === "producer" && /^(basic|wsSecurity|tls)\./.test(path)) {
    const group = text(`producerGroup.${path.split(".")[0]}` as TextKey);
    return `${group} › ${(text(`producerField.${path}` as TextKey) as string | undefined) ?? path}`;
  }
  const own = text(`${PREFIXES[kind]}.${path}` as TextKey) as string | undefined;
  return own ?? (Object.hasOwn(LABELS, path) ? text(LABELS[path]!) : path);
}

function valueText(text: Text, value: unknown): string {
  if (typeof value === "boolean") return text(value ? "history.yes" : "history.no");
  return Array.isArray(value) ? value.map((one) => valueText(text, one)).join(", ") : String(value);
}

function flatten(settings: WrittenSettings, prefix = ""): [path: string, value: unknown][] {
  return Object.entries(settings).flatMap(([key, value]): [string, unknown][] =>
    isSettingsGroup(value) ? flatten(value, `${prefix}${key}.`) : value === undefined ? [] : [[prefix + key, value]],
  );
}

function describe(text: Text, kind: Kind | "window", settings: WrittenSettings): Described {
  return new Map(flatten(settings).map(([path, value]) => [path, [labelOf(text, kind, path), valueText(text, value)]]));
}

/** Who may see the page is one row, and so is each column. A window's own settings follow, under its id. */
function describePage(text: Text, page: WrittenSettings): Described {
  if (!page.name) return describe(text, "page", page);
  const { public: open, roles, columns = [], formerNames: _, phone, ...rest } = page;
  const audience =
    (roles as string[] | undefined)?.join(", ") || text(open ? "audience.everyone" : "audience.signedIn");
  const described = describe(text, "page", { audience, navigation: true, ...rest, phone: phone === "links" });
  for (const [index, column] of (columns as (WrittenSettings & { id: string })[][]).entries()) {
    const ids = column.map(({ id }) => id).join(", ") || text("admin.nothing");
    described.set(`column ${index}`, [text("pages.column", { number: index + 1 }), ids]);
    for (const { id, producer, portlet, ...window } of column) {
      if (portlet)
        described.set(`${id} portlet`, [
          `${id} › ${text("pages.portlet")}`,
          `${String(producer)} · ${valueText(text, portlet)}`,
        ]);
      for (const [path, [label, value]] of describe(text, "window", window)) {
        if (value) described.set(`${id} ${path}`, [`${id} › ${label}`, value]);
      }
    }
  }
  return described;
}

/** Long texts are cut to the part where they differ. */
function excerpts(before: string | undefined, after: string | undefined): (string | undefined)[] {
  let same = 0;
  while (before?.[same] !== undefined && before[same] === after?.[same]) same++;
  const start = Math.max(before?.length ?? 0, after?.length ?? 0) > LONGEST_VALUE ? Math.max(0, same - 40) : 0;
  const end = start + LONGEST_VALUE;
  return [before, after].map(
    (value) => value && `${start ? "…" : ""}${value.slice(start, end).toWellFormed()}${value.length > end ? "…" : ""}`,
  );
}

export function differences(
  text: Text,
  kind: Kind,
  ...versions: [WrittenSettings | undefined, WrittenSettings | undefined]
): Difference[] {
  const [before, after] = versions.map((settings = {}) =>
    kind === "page" ? describePage(text, settings) : describe(text, kind, settings),
  ) as [Described, Described];
  return [...new Map([...after, ...before])].flatMap(([path, [label]]): Difference[] => {
    const values = [before.get(path)?.[1] || undefined, after.get(path)?.[1] || undefined];
    if (values[0] === values[1]) return [];
    // A portlet's preference may be a password, which only its name can tell.
    const isSecret = isSecretProperty(/ preferences\.(.*)/s.exec(path)?.[1] ?? "");
    const [old, now] = isSecret
      ? values.map((value) => value && text("history.hidden"))
      : excerpts(values[0], values[1]);
    return [[label, old, now]];
  });
}

export function differenceTable(
  text: Text,
  rows: Difference[],
  headings: [TextKey, TextKey] = ["history.before", "history.after"],
): Html | false {
  const cell = (value: string | undefined): Html =>
    value === undefined ? html`<td class="muted">${text("history.unset")}</td>` : html`<td>${value}</td>`;
  return (
    rows.length > 0 &&
    html`<table class="differences"><thead><tr>${["history.field" as const, ...headings].map((key) => html`<th scope="col">${text(key)}</th>`)}</tr></thead>
<tbody>${rows.slice(0, MOST_ROWS).map(([label, before, after]) => html`<tr><th scope="row">${label}</th>${cell(before)}${cell(after)}</tr>`)}</tbody></table>
${rows.length > MOST_ROWS && html`<p class="detail">${text("list.andMore", { count: rows.length - MOST_ROWS })}</p>`}`
  );
}

// The fields for a page's place in the tree, and for its title in other languages.
import type { Html } from "../../../../src/text/html.js";
import { toLanguageTag } from "../../../../src/text/locale.js";
import { treeOf, type PortalPage, type Snapshot } from "../../site/index.js";
import { select, textarea, type Choice, type Form } from "../../ui/index.js";

/** Deeper levels would push the titles out of sight. */
export const MOST_INDENTS = 8;

/** For a list to choose from: the pages in the order of the tree, each indented by its depth. */
export function pageChoices({ pageList }: Snapshot, isOffered: (page: PortalPage) => boolean): Choice[] {
  return treeOf(pageList)
    .outline()
    .filter(({ page }) => isOffered(page))
    .map(({ page: { name, title }, depth }) => [
      name,
      "\u00a0".repeat(4 * Math.min(depth, MOST_INDENTS)) + (title || name),
    ]);
}

/** `page` and those below it are not offered. */
export function parentField(form: Form, snapshot: Snapshot, page: PortalPage | undefined): Html {
  const { text } = form;
  const branch = new Set(
    page && [
      page,
      ...treeOf(snapshot.pageList)
        .outline(page)
        .map((below) => below.page),
    ],
  );
  const choices: Choice[] = [["", text("pages.top")], ...pageChoices(snapshot, (one) => !branch.has(one))];
  return select(form, "parent", text("pages.parent"), choices, { hint: text("pages.parentHint") });
}

export function readParent(form: Form, { pageList }: Snapshot): string | undefined {
  const chosen = form.optional("parent");
  const parent = chosen === undefined ? undefined : treeOf(pageList).find(chosen);
  if (chosen && !parent) form.refuse("parent", form.text("pages.gone"));
  return parent?.name;
}

export const titlesField = (form: Form): Html =>
  textarea(form, "titles", form.text("pages.titles"), { hint: form.text("pages.titlesHint") });

export const titleLines = ({ titles = {} }: PortalPage): string =>
  Object.entries(titles)
    .map(([locale, title]) => `${locale}: ${title}`)
    .join("\n");

export function readTitles(form: Form): PortalPage["titles"] {
  const titles = new Map<string, string>();
  for (const line of form
    .get("titles")
    .split("\n")
    .filter((one) => one.trim())) {
    const [, written = "", title = ""] = /^([^:=：]*)[:=：](.*)/s.exec(line) ?? [];
    const locale = toLanguageTag(written);
    if (!locale) form.refuse("titles", form.text("pages.badTitle", { line: line.trim().slice(0, 60) }));
    else if (titles.has(locale)) form.refuse("titles", form.text("pages.twoTitles", { locale }));
    else if (title.trim()) titles.set(locale, title.trim());
  }
  return titles.size ? Object.fromEntries(titles) : undefined;
}

// The settings of a site's pages and producers, wherever they are written.
import { z } from "zod";
import { count, flag } from "../../../src/settings/fields.js";
import { toLanguageTag } from "../../../src/text/locale.js";
import { checkWindowIds, pageKeys, producerSettings, uniqueBy } from "../../page/model/index.js";
import { describeCircle, PageTree } from "./page-tree.js";
import { portalWindowSettings } from "./window-settings.js";

const LAYOUTS = ["even", "wide-left", "wide-right", "wide-middle", "banner"] as const;

const titles = z.record(z.string(), z.string().trim()).transform((written, context) => {
  const byTag = new Map<string, string>();
  for (const [locale, title] of Object.entries(written)) {
    const tag = toLanguageTag(locale);
    if (tag && !byTag.has(tag)) byTag.set(tag, title);
    else {
      const message = tag ? `there is already a title for ${tag}` : "expected a locale such as en or de-CH";
      context.addIssue({ code: "custom", path: [locale], message });
    }
  }
  // Translation tools write an empty text for what is not yet translated.
  return Object.fromEntries([...byTag].filter(([, title]) => title));
});

const portalPageKeys = {
  ...pageKeys,
  columns: z.array(z.array(portalWindowSettings)).default([]).describe(pageKeys.columns.description!),
  titles: titles.optional().describe("The title in other languages, by locale."),
  parent: pageKeys.name.optional().describe("The name of the page that this one stands below in the menus."),
  formerNames: z
    .array(pageKeys.name)
    .optional()
    .describe("Names that the page has had. Their URLs lead to it, and it takes over their preferences."),
  layout: z
    .enum(LAYOUTS)
    .default("even")
    .describe("How the columns share the width. With banner, the first lies across the top of the others."),
  phone: z
    .enum(["column", "links"])
    .default("column")
    .describe("What a phone shows: every window in one column, or a menu of short titles that each open one."),
  navigation: flag.default(true).describe("Whether the menus list the page and those below it."),
};

/** What a page that is made in the browser starts with, so that one slow window cannot hold up the scripts of the rest. */
export const NEW_PAGE = { assemblyTimeoutSeconds: 2 };

export const portalPageSettings = z.strictObject(portalPageKeys).superRefine(checkWindowIds);

/** Never change one in place: what is worked out from a page is cached under the object itself. */
export type PortalPage = z.output<typeof portalPageSettings> & { key?: string };

function checkTree(pages: PortalPage[], context: z.RefinementCtx): void {
  for (const circle of new PageTree(pages).circles) {
    const path = [pages.findIndex(({ name }) => name === circle[0]), "parent"];
    context.addIssue({ code: "custom", path, message: `a page cannot be below itself: ${describeCircle(circle)}` });
  }
}

/** For a configuration file, whose pages cannot count on any that are stored. */
export function checkParents(pages: PortalPage[], context: z.RefinementCtx): void {
  const tree = new PageTree(pages);
  for (const [index, { parent }] of pages.entries()) {
    if (parent === undefined || tree.find(parent)) continue;
    context.addIssue({ code: "custom", path: [index, "parent"], message: `this file has no page named "${parent}"` });
  }
}

/** The keys that a configuration file and an exported site have in common. */
export const siteKeys = {
  producers: z
    .array(producerSettings)
    .superRefine(uniqueBy("name", "producer"))
    .default([])
    .describe("The producers whose portlets the pages show."),
  pages: z
    .array(portalPageSettings)
    .superRefine(uniqueBy("name", "page"))
    .superRefine(checkTree)
    .default([])
    .describe("The pages, in the order of the navigation."),
};

export const siteLimits = z.strictObject({
  producers: count.default(1000).describe("Producers that are registered in the browser or imported."),
  pages: count.default(5000).describe("Pages that are made in the browser or imported."),
  windowsPerPage: count.default(500).describe("The windows on one such page."),
});

export type SiteLimits = z.output<typeof siteLimits>;

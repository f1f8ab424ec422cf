// The settings of a site's pages and producers, wherever they are written.
import { z } from "zod";
import { count, flag } from "../../../src/settings/fields.js";
import { checkWindowIds, pageKeys, producerSettings, uniqueBy } from "../../page/model/index.js";

const LAYOUTS = ["even", "wide-left", "wide-right", "wide-middle", "banner"] as const;

const portalPageKeys = {
  ...pageKeys,
  layout: z
    .enum(LAYOUTS)
    .default("even")
    .describe("How the columns share the width. With banner, the first lies across the top of the others."),
  phone: z
    .enum(["column", "links"])
    .default("column")
    .describe("What a phone shows: every window in one column, or a menu of short titles that each open one."),
  navigation: flag.default(true).describe("Whether the header links to the page."),
};

/** What a page that is made in the browser starts with, so that one slow window cannot hold up the scripts of the rest. */
export const NEW_PAGE = { assemblyTimeoutSeconds: 2 };

export const portalPageSettings = z.strictObject(portalPageKeys).superRefine(checkWindowIds);

/** Never change one in place: what is worked out from a page is cached under the object itself. */
export type PortalPage = z.output<typeof portalPageSettings> & { key?: string };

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
    .default([])
    .describe("The pages, in the order of the navigation."),
};

export const siteLimits = z.strictObject({
  producers: count.default(1000).describe("Producers that are registered in the browser or imported."),
  pages: count.default(5000).describe("Pages that are made in the browser or imported."),
  windowsPerPage: count.default(500).describe("The windows on one such page."),
});

export type SiteLimits = z.output<typeof siteLimits>;

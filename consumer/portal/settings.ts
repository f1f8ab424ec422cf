// What a portal's configuration file may say.
import { z } from "zod";
import { bytes, count, flag, httpUrl, longSeconds } from "../../src/settings/fields.js";
import { toLanguageTag } from "../../src/text/locale.js";
import { pageLimits } from "../page/limits.js";
import { producerSettings } from "../page/producer-settings.js";
import { checkWindowIds, engineKeys, pageKeys, uniqueBy } from "../page/settings.js";
import { adminLimits } from "./admin/settings.js";
import { peopleLimits, signInSettings } from "./people/settings.js";
import { themeSettings } from "./theme/settings.js";

export const LAYOUTS = ["even", "wide-left", "wide-right", "wide-middle", "banner"] as const;

/** The keys of a page. Check an object made of them with `checkWindowIds`. */
export const portalPageKeys = {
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

export const portalPageSettings = z.strictObject(portalPageKeys).superRefine(checkWindowIds);

/** Make a new object for each change to a page: what is derived from it is remembered by its identity. */
export type PortalPage = z.output<typeof portalPageSettings> & { key?: string };

const locale = z.string().refine(toLanguageTag, "expected a locale such as en or de-CH");

const embedding = z.strictObject({
  origins: z
    .array(
      httpUrl.refine((url) => !url.includes("*"), "expected one exact origin").transform((url) => new URL(url).origin),
    )
    .default([])
    .describe("The origins besides the portal's own whose pages may show its portlets with PortletSource."),
});

export const portalLimits = z.strictObject({
  ...pageLimits.shape,
  ...peopleLimits.shape,
  ...adminLimits.shape,
  ownFormBytes: bytes.default(64 * 1024).describe("A visitor's form for a personal title or the colour scheme."),
  batchWindows: count.default(500).describe("The portlets that one PortletSource request may name."),
  ticketSeconds: longSeconds
    .default(12 * 3600)
    .describe("How long a sandboxed frame, or a page on another site, can act for its visitor without cookies."),
});

export const portalSettings = z.strictObject({
  title: z.string().min(1).default("Portal").describe("The portal's name, in the header and the browser's tab."),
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
  signIn: signInSettings.prefault({}).describe("How people sign in."),
  theme: themeSettings.prefault({}).describe("How the portal looks."),
  language: locale.default("en").describe("The language for visitors whose own is not among the texts."),
  texts: z.record(locale, z.string().min(1)).default({}).describe("For each locale, a JSON file of interface text."),
  embedding: embedding.prefault({}).describe("Who may show the portal's portlets in their own pages."),
  ...engineKeys,
  limits: portalLimits.prefault({}).describe("Bounds on sizes, counts and times."),
});

export type PortalSettings = z.output<typeof portalSettings>;

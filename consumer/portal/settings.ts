// What a portal's configuration file may say.
import { z } from "zod";
import { bytes, count, longSeconds } from "../../src/settings/fields.js";
import { toLanguageTag } from "../../src/text/locale.js";
import { engineKeys, pageLimits } from "../page/model/index.js";
import { accountLimits } from "./accounts/index.js";
import { historyLimits } from "./history/index.js";
import { signInSettings } from "./sign-in/index.js";
import { checkParents, embeddingOrigin, siteKeys, siteLimits } from "./site/index.js";
import { themeSettings } from "./ui/index.js";

const locale = z.string().refine(toLanguageTag, "expected a locale such as en or de-CH");

const embedding = z.strictObject({
  origins: z
    .array(embeddingOrigin)
    .optional()
    .describe(
      "The origins besides the portal's own whose pages may show its portlets with PortletSource. Without it, the Settings screen sets them.",
    ),
});

const portalLimits = z.strictObject({
  ...pageLimits.shape,
  ...accountLimits.shape,
  ...siteLimits.shape,
  ...historyLimits.shape,
  screenFormBytes: bytes.default(512 * 1024).describe("A form posted to the sign-in or administration screens."),
  importBytes: bytes.default(4 * 1024 ** 2).describe("A file that is imported on the Settings screen."),
  ownFormBytes: bytes.default(64 * 1024).describe("A visitor's form for a personal title or the colour scheme."),
  batchWindows: count.default(500).describe("The portlets that one PortletSource request may name."),
  ticketSeconds: longSeconds
    .default(12 * 3600)
    .describe("How long a sandboxed frame, or a page on another site, can act for its visitor without cookies."),
});

export const portalSettings = z.strictObject({
  title: z
    .string()
    .min(1)
    .optional()
    .describe(
      "The portal's name, in the header and the browser's tab. Without it, the Settings screen sets it, or else it is Portal.",
    ),
  ...siteKeys,
  pages: siteKeys.pages.superRefine(checkParents),
  signIn: signInSettings.prefault({}).describe("How people sign in."),
  theme: themeSettings.prefault({}).describe("How the portal looks."),
  language: locale.default("en").describe("The language for visitors whose own is not among the texts."),
  texts: z.record(locale, z.string().min(1)).default({}).describe("For each locale, a JSON file of interface text."),
  embedding: embedding.prefault({}).describe("Who may show the portal's portlets in their own pages."),
  ...engineKeys,
  limits: portalLimits.prefault({}).describe("Bounds on sizes, counts and times."),
});

export type PortalSettings = z.output<typeof portalSettings>;

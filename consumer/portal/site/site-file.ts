// The file of `wsrp export`: `producers` and `pages` as a configuration file has them, and the windows' defaults.
import { z } from "zod";
import { count } from "../../../src/settings/fields.js";
import type { ExportedDefaults } from "../../page/index.js";
import type { NamedSettings } from "./setting-paths.js";
import { siteKeys } from "./settings.js";
import { siteSettings, type SiteSettings } from "./site-settings.js";

export const SITE_FILE_FORMAT = 1;

const property = z.looseObject({ name: z.string(), stringValue: z.string().optional(), lang: z.string().optional() });

const windowDefaults = z
  .strictObject({
    page: z.string(),
    window: z.string(),
    export: z.strictObject({ context: z.base64().optional(), data: z.base64() }).optional(),
    properties: z.array(property).optional(),
  })
  .refine((value) => value.export ?? value.properties, "expected export or properties");

export const siteFile = z.strictObject({
  format: count
    .refine(
      (format) => format === SITE_FILE_FORMAT,
      `this release reads format ${SITE_FILE_FORMAT}; upgrade wsrp-portal`,
    )
    .optional(),
  settings: siteSettings.optional(),
  ...siteKeys,
  defaults: z.array(windowDefaults).optional(),
});

export type WindowDefaults = ExportedDefaults & { page: string; window: string };

export interface SiteFile {
  format: number;
  settings?: SiteSettings;
  producers: NamedSettings[];
  pages: NamedSettings[];
  defaults?: WindowDefaults[];
}

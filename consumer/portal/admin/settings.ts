import { z } from "zod";
import { bytes, count } from "../../../src/settings/fields.js";

export const adminLimits = z.strictObject({
  producers: count.default(1000).describe("Producers that are registered in the browser or imported."),
  pages: count.default(5000).describe("Pages that are made in the browser or imported."),
  windowsPerPage: count.default(500).describe("The windows on one such page."),
  screenFormBytes: bytes.default(512 * 1024).describe("A form posted to the sign-in or administration screens."),
});

export type AdminLimits = z.output<typeof adminLimits>;

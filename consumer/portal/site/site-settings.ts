// What the Settings screen sets. Where the configuration file sets the same, the file wins.
import { hash } from "node:crypto";
import { z } from "zod";
import { httpUrl } from "../../../src/settings/fields.js";
import type { Database } from "../../../src/store/schema/index.js";
import { messageOf } from "../../../src/user-error.js";
import { logoFromFile, readLogo } from "./logo.js";

export const DEFAULT_TITLE = "Portal";

export const embeddingOrigin = httpUrl
  .refine((url) => !url.includes("*"), "expected one exact origin")
  .transform((url) => new URL(url).origin);

const logo = z.string().transform((dataUrl, context) => {
  try {
    return logoFromFile(readLogo(dataUrl).bytes);
  } catch (error) {
    context.addIssue(messageOf(error));
    return z.NEVER;
  }
});

export const siteSettings = z.strictObject({
  title: z.string().trim().min(1).max(200, "expected at most 200 characters").optional(),
  logo: logo.optional(),
  embeddingOrigins: z
    .array(embeddingOrigin)
    .transform((origins) => [...new Set(origins)])
    .optional(),
});

export type SiteSettings = z.output<typeof siteSettings>;

/** As much of the configuration file as bears on these. */
export interface ConfiguredSettings {
  title?: string | undefined;
  theme: { logo?: string | undefined };
  embedding: { origins?: string[] | undefined };
}

export interface CurrentSettings {
  revision: number;
  stored: SiteSettings;
  /** Those that the configuration file sets. */
  managed: (keyof SiteSettings)[];
  /** What is in force. The logo is absent unless it is an uploaded one. */
  title: string;
  logo: string | undefined;
  embeddingOrigins: readonly string[];
}

export async function readStoredSettings(db: Database): Promise<{ revision: number; stored: SiteSettings }> {
  const row = await db.selectFrom("portal_settings").selectAll().executeTakeFirst();
  return { revision: row?.revision ?? 0, stored: JSON.parse(row?.settings ?? "{}") as SiteSettings };
}

export async function readSettings(db: Database, file: ConfiguredSettings): Promise<CurrentSettings> {
  const { revision, stored } = await readStoredSettings(db);
  const given = { title: file.title, logo: file.theme.logo, embeddingOrigins: file.embedding.origins };
  return {
    revision,
    stored,
    managed: siteSettings.keyof().options.filter((key) => given[key] !== undefined),
    title: given.title ?? stored.title ?? DEFAULT_TITLE,
    logo: given.logo === undefined ? stored.logo : undefined,
    embeddingOrigins: given.embeddingOrigins ?? stored.embeddingOrigins ?? [],
  };
}

/** For the history, which tells logos apart without keeping them. */
export function recordedSettings({ logo, ...rest }: SiteSettings): Record<string, unknown> {
  if (!logo) return rest;
  const { type, bytes } = readLogo(logo);
  return { ...rest, logo: `${type}, ${bytes.length} B, ${hash("sha256", bytes).slice(0, 8)}` };
}

import type { Tables } from "../../../src/store/schema/index.js";
import type { Author } from "./author.js";

export const KINDS = ["page", "producer", "account", "settings"] as const;
export type Kind = (typeof KINDS)[number];

type Action = "added" | "changed" | "removed" | "restored" | "reverted" | "ordered" | "defaults" | "reregistered";

export interface Version {
  /** Absent where what changed is no part of the subject's revision, such as a page's place in the navigation. */
  revision?: number | undefined;
  /** Never with a secret. */
  settings: Record<string, unknown>;
}

export interface Change {
  kind: Kind;
  /** A page's key, a producer's name or an account's id. */
  subject: string;
  /** What the subject was called at the time. */
  name: string;
  action: Action;
  before?: Version | undefined;
  after?: Version | undefined;
  /** The names of the secrets that changed. */
  secrets?: string[] | undefined;
}

export interface Entry extends Change {
  id: string;
  at: number;
  author: Author;
}

const versionOf = (revision: number | null, settings: string | null): Version | undefined =>
  settings === null
    ? undefined
    : { revision: revision ?? undefined, settings: JSON.parse(settings) as Version["settings"] };

export function entryOf(row: Tables["portal_history"]): Entry {
  return {
    id: row.id,
    at: row.at,
    author: { name: row.author, via: row.via as Author["via"] },
    kind: row.kind as Kind,
    subject: row.subject,
    name: row.name,
    action: row.action as Action,
    before: versionOf(row.old_revision, row.old_settings),
    after: versionOf(row.new_revision, row.new_settings),
    secrets: row.secrets === null ? undefined : (JSON.parse(row.secrets) as string[]),
  };
}

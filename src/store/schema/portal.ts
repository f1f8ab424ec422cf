import { table } from "../table.js";

/** The portal's own tables: people, and what administrators set up. */
export const portalTables = {
  portal_accounts: table(
    {
      id: "text",
      name: "text",
      /** The name without its case, by which names are compared. */
      folded_name: "text",
      /** A hash. Null for an account of an OpenID provider. */
      password: "text?",
      /** A digest of that provider's issuer and subject. */
      outside_id: "text?",
      /** JSON: the roles that were given here. */
      roles: "text",
      /** JSON: the roles that the provider's claims gave at the last sign-in. */
      outside_roles: "text",
      /** JSON. */
      details: "text",
      disabled: "integer",
      created_at: "integer",
      signed_in_at: "integer?",
      /** Why the provider's claims gave no roles at the last sign-in, if they did not list any. */
      roles_problem: "text?",
      /** Raised by every change but a sign-in. Null counts as 0. */
      revision: "integer?",
    },
    { primaryKey: ["id"], unique: [["folded_name"], ["outside_id"]] },
  ),
  /** `id` is a digest of the cookie, so that a copy of the database signs nobody in. */
  portal_sign_ins: table(
    { id: "text", account: "text", created_at: "integer", used_at: "integer" },
    { primaryKey: ["id"], indexes: [["account"], ["used_at"]], references: { account: "portal_accounts.id" } },
  ),
  /** Recent attempts to sign in, by a digest of the name or address that they count against. */
  portal_attempts: table(
    { id: "text", attempts: "integer", expires_at: "integer" },
    { primaryKey: ["id"], indexes: [["expires_at"]] },
  ),
  portal_set_up_links: table({ id: "text", expires_at: "integer" }, { primaryKey: ["id"] }),
  portal_producers: table(
    {
      name: "text",
      revision: "integer",
      /** JSON, as in a configuration file, without the secrets. */
      settings: "text",
      /** Those secrets, encrypted. */
      secrets: "text?",
    },
    { primaryKey: ["name"] },
  ),
  /** `key` outlives a change of name, so that preferences do too. */
  portal_pages: table(
    { key: "text", name: "text", position: "integer", revision: "integer", settings: "text" },
    { primaryKey: ["key"], unique: [["name"]] },
  ),
  /** What an administrator has asked of every instance: to trace a producer, or to read its description again. */
  portal_orders: table(
    { producer: "text", trace_until: "integer?", refresh_from: "integer?" },
    { primaryKey: ["producer"] },
  ),
  /** One row: what the Settings screen has set. `settings` is JSON. */
  portal_settings: table({ id: "integer", revision: "integer", settings: "text" }, { primaryKey: ["id"] }),
  /** One row, which every change of the tables of the site raises. It tells an instance when to read them again. */
  portal_site: table({ id: "integer", revision: "integer" }, { primaryKey: ["id"] }),
  /** How the latest views and actions of a window ended on one instance. Kept for a day. */
  portal_outcomes: table(
    {
      page: "text",
      window_id: "text",
      instance: "text",
      producer: "text",
      portlet: "text",
      /** JSON. */
      runs: "text",
      failed_at: "integer?",
      seen_at: "integer",
    },
    { primaryKey: ["page", "window_id", "instance"], indexes: [["failed_at"], ["seen_at"]] },
  ),
  /** Who changed what. `id` sorts by time. */
  portal_history: table(
    {
      id: "text",
      at: "integer",
      author: "text",
      via: "text",
      kind: "text",
      /** A page's key, a producer's name or an account's id, and what it was called at the time. */
      subject: "text",
      name: "text",
      action: "text",
      /** The subject's revisions before and after. Null where it did not exist, or the change made no new one. */
      old_revision: "integer?",
      new_revision: "integer?",
      /** The bytes of the JSON that follows. */
      size: "integer",
      /** JSON: the names of the secrets that changed. */
      secrets: "text?",
      /** JSON, without secrets. */
      old_settings: "text?",
      new_settings: "text?",
    },
    { primaryKey: ["id"], indexes: [["kind", "id", "size"], ["subject"]] },
  ),
  /** The pages and windows that can still be brought back. `window_id` is empty for a whole page. */
  portal_removed: table(
    {
      page: "text",
      window_id: "text",
      at: "integer",
      author: "text",
      /** A page's place in the navigation, or a window's in its column. */
      position: "integer",
      column_index: "integer",
      /** JSON. */
      settings: "text",
    },
    { primaryKey: ["page", "window_id"], indexes: [["at"]] },
  ),
};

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
  /** One row, which every change of the three tables above raises. It tells an instance when to read them again. */
  portal_site: table({ id: "integer", revision: "integer" }, { primaryKey: ["id"] }),
};

import { table } from "../table.js";

/** The tables behind a consumer's pages: registrations, clones and visitors' sessions. */
export const consumerTables = {
  /** Our registration with each producer, as JSON. */
  consumer_registrations: table({ producer: "text", data: "text" }, { primaryKey: ["producer"] }),

  /** The cookies and session ids that one browser session has with one producer, as JSON. */
  conversations: table(
    { session: "text", producer: "text", data: "text", user_name: "text?", version: "integer", used: "integer" },
    { primaryKey: ["session", "producer"], indexes: [["used"]] },
  ),

  /** What one visitor has made of one window. The row with the empty owner holds the window's defaults. */
  customisations: table(
    {
      page: "text",
      owner: "text",
      window_id: "text",
      /** What the window showed when this was written. */
      producer: "text",
      portlet: "text",
      registration: "text?",
      handle: "text?",
      state: "blob?",
      /** Whether the handle is this row's own, rather than a shared one that came with a state. */
      cloned: "integer",
      /** When the clone's lease is next to be renewed, if it has one. */
      renew_at: "integer?",
      title: "text?",
      short_title: "text?",
      /** The configured preferences that the defaults were last given, as JSON. */
      preferences: "text?",
      /** The defaults that a visitor's clone has followed: their properties as JSON, and their row's version. */
      inherited: "text?",
      inherited_version: "integer?",
      version: "integer",
      /** For an anonymous owner only, whose rows expire. */
      used: "integer?",
    },
    {
      primaryKey: ["page", "owner", "window_id"],
      indexes: [["owner"], ["producer"], ["used"], ["renew_at"], ["handle"]],
    },
  ),

  /** Windows that have customisations and are on no page. */
  missing_windows: table({ page: "text", window_id: "text", since: "integer" }, { primaryKey: ["page", "window_id"] }),

  /** Clones that nothing uses, until their producer has destroyed them. */
  retired_clones: table(
    { producer: "text", registration: "text", handle: "text", retired: "integer", due: "integer" },
    { primaryKey: ["producer", "registration", "handle"], indexes: [["due"]] },
  ),

  /** Page state that is too long for a URL, under its digest. */
  stored_states: table(
    { digest: "text", state: "text", size: "integer", used: "integer" },
    { primaryKey: ["digest"], indexes: [["used"]] },
  ),

  // The rest is how instances that share a database tell each other things. A single server leaves them empty.

  markup_evictions: table(
    { page: "text", owner: "text", window_id: "text", stamp: "text", expires: "integer" },
    { primaryKey: ["page", "owner", "window_id"], indexes: [["expires"]] },
  ),
  late_windows: table({ ticket: "text", result: "text?", expires: "integer" }, { primaryKey: ["ticket"] }),
  window_turns: table({ name: "text", holder: "text", expires: "integer" }, { primaryKey: ["name"] }),
};

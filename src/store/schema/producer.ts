import { table } from "../table.js";

/** With no end, both are null. */
const lease = { expires_at: "integer?", refresh_seconds: "integer?" } as const;

/**
 * The producer's tables. `owner` is a registration's handle, or stands for callers that have none. It is no foreign
 * key, so that a registration with very many clones ends at once and is cleared away in batches.
 */
export const producerTables = {
  producer_registrations: table(
    {
      handle: "text",
      /** The one application that it is good for, if it was made at that application's service. */
      application: "text?",
      /** The authenticated consumer that made it. */
      account: "text?",
      /** JSON: the consumer's name, abilities and properties. */
      data: "text",
      /** A digest of the properties that were asked for. Null where the operator made the registration. */
      asked: "text?",
      created_at: "integer",
      ...lease,
    },
    { primaryKey: ["handle"], indexes: [["expires_at"]] },
  ),
  /** Registrations that have ended, until their clones and sessions are gone. */
  producer_ended_registrations: table({ handle: "text", ended_at: "integer" }, { primaryKey: ["handle"] }),
  producer_clones: table(
    {
      handle: "text",
      owner: "text",
      /** The handle of the offered portlet that it descends from. */
      portlet: "text",
      revision: "integer",
      size: "integer",
      ...lease,
      /** JSON: the preferences that differ from the descriptor's. */
      preferences: "text",
    },
    { primaryKey: ["handle"], indexes: [["owner", "size"], ["expires_at"]] },
  ),
  producer_sessions: table(
    {
      id: "text",
      owner: "text",
      /** Whether any call came back to it. */
      returned: "integer",
      used_at: "integer",
      expires_at: "integer",
      revision: "integer",
      size: "integer",
      /** JSON: its user, its idle time, the portlets' attributes and the producer's notes. */
      data: "text",
    },
    {
      primaryKey: ["id"],
      indexes: [["owner", "returned", "used_at", "size"], ["returned", "used_at"], ["expires_at"]],
    },
  ),
  producer_exports: table(
    { id: "text", owner: "text", size: "integer", ...lease, portlets: "text" },
    { primaryKey: ["id"], indexes: [["expires_at"]] },
  ),
  producer_nonces: table(
    { digest: "text", expires_at: "integer" },
    { primaryKey: ["digest"], indexes: [["expires_at"]] },
  ),
};

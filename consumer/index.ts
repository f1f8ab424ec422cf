// The entry point `wsrp-portal/consumer`.
export * from "./client/index.js";
export * from "./middleware/index.js";
export type { PortalUser } from "./page/model/index.js";

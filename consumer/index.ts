// The entry point `wsrp-portal/consumer`.
export * from "./client/index.js";
export type { PortletWindow } from "./middleware/portlet-window.js";
export { remotePortlets, type RemotePortlets } from "./middleware/remote-portlets.js";
export type { PortletPageOptions, RemotePortletsOptions } from "./middleware/settings.js";
export type { PortalUser } from "./page/model/index.js";

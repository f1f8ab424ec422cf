// Remote portlets in the pages of someone else's server. All of this is public, through `wsrp-portal/consumer`.
export type { PageLimitOptions } from "./limit-options.js";
export type {
  PageProducerOptions,
  PlaceholderTexts,
  PortletPageOptions,
  PortletWindowOptions,
  RemotePortletsOptions,
} from "./options.js";
export type { PortletWindow } from "./portlet-window.js";
export { remotePortlets, type RemotePortlets } from "./remote-portlets.js";

import type { NamedString } from "./types.js";

export const TOKEN_START = "wsrp_rewrite?";
export const TOKEN_END = "/wsrp_rewrite";
export const NAMESPACE_TOKEN = "wsrp_rewrite_";

export type UrlType = "render" | "blockingAction" | "resource";

/** What a portlet URL says, decoded. On the wire each name has the prefix `wsrp-`. */
export interface UrlParameters {
  urlType: UrlType;
  navigationalState?: string;
  /** Changes to public parameters. An entry with no value clears one. */
  navigationalValues?: NamedString[];
  interactionState?: string;
  mode?: string;
  windowState?: string;
  fragmentID?: string;
  secureURL?: boolean;
  url?: string;
  requiresRewrite?: boolean;
  resourceID?: string;
  resourceState?: string;
  preferOperation?: boolean;
  resourceCacheability?: "full" | "portlet" | "page";
}

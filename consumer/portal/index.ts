// The portal: a web site whose pages show remote portlets, with its sign-in and administration.
export { createPortal, startPortal } from "./portal.js";
export { portalSettings, type PortalSettings } from "./settings.js";
export type { Identity } from "./ui/index.js";

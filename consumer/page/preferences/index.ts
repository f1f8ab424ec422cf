// Who has which clone of a portlet, and keeping those clones alive and up to date.
export { Clones } from "./clones.js";
export { ConfiguredDefaults, needsConfiguring } from "./configured-defaults.js";
export { Customisations, DEFAULTS, type PageCustomisations, type WindowCustomisations } from "./customisations.js";
export { isBehindDefaults } from "./follow-defaults.js";
export { Leases } from "./leases.js";
export { RemovedWindows, type PageSource } from "./removed-windows.js";
export { resolvePortlet, type ResolvedPortlet } from "./resolve.js";
export { RetiredClones } from "./retired-clones.js";
export { exportDefaults, prepareDefaults, type ExportedDefaults, type PreparedDefaults } from "./transfer.js";
export { WindowLocks } from "./window-locks.js";
export { needsMoving } from "./unregistered-clones.js";

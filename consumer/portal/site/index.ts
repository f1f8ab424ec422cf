// The stored pages and producers, with their export and import. It knows no HTTP, so the command line uses it too.
export { exportSite } from "./export-site.js";
export { planImport, type Change, type ImportPlan } from "./import-plan.js";
export { dryRunImport, importSite } from "./import-site.js";
export { treeOf, type PageTree } from "./page-tree.js";
export { isPem, isSecretProperty } from "./secrets.js";
export { isSettingsGroup, valueAt, withValue, type NamedSettings, type WrittenSettings } from "./setting-paths.js";
export { checkParents, NEW_PAGE, portalPageSettings, siteKeys, siteLimits, type PortalPage } from "./settings.js";
export { Conflict, nameTaken, newPageKey, SiteWriter } from "./site-writer.js";
export { readSnapshot, type SitePage, type SiteProducer, type Snapshot } from "./snapshot.js";
export { StoredSite } from "./stored-site.js";
export { portalWindowSettings, type PortalWindow } from "./window-settings.js";
export { writtenPage } from "./written-settings.js";
export { readKeptDefaults } from "./kept-defaults.js";
export { titleFor, titleLocalesOf } from "./page-titles.js";

// The stored pages and producers, with their export and import. It knows no HTTP, so the command line uses it too.
export { exportSite } from "./export-site.js";
export type { ImportHost } from "./import-clients.js";
export { planImport, type Change, type ImportPlan } from "./import-plan.js";
export { dryRunImport, importSite } from "./import-site.js";
export { LOGO_KILOBYTES, logoFromFile, readLogo } from "./logo.js";
export { treeOf, type PageTree } from "./page-tree.js";
export type { Removals } from "./removals.js";
export { rolesIn } from "./roles.js";
export { changedSecrets, isPem, isSecretProperty, takeSecrets, withSecrets, type Secrets } from "./secrets.js";
export { seedSite } from "./seed.js";
export { isSettingsGroup, valueAt, withValue, type NamedSettings, type WrittenSettings } from "./setting-paths.js";
export { checkParents, NEW_PAGE, portalPageSettings, siteKeys, siteLimits, type PortalPage } from "./settings.js";
export {
  DEFAULT_TITLE,
  embeddingOrigin,
  recordedSettings,
  siteSettings,
  type CurrentSettings,
  type SiteSettings,
} from "./site-settings.js";
export { nameTaken, newPageKey, SiteWriter, type WriterLimits } from "./site-writer.js";
export { readSnapshot, type SitePage, type SiteProducer, type Snapshot } from "./snapshot.js";
export { StoredSite } from "./stored-site.js";
export { portalWindowSettings, type PortalWindow } from "./window-settings.js";
export { earlierVersion, restoreRemoved } from "./undo.js";
export { withoutServerNames, type WantedSecret } from "./uploaded-file.js";
export { writtenPage } from "./written-settings.js";
export { readKeptDefaults } from "./kept-defaults.js";
export { titleFor, titleLocalesOf } from "./page-titles.js";

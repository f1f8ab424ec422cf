// Finds and describes the pages, producers and portlets that an administration request names.
export { AdminSite } from "./admin-site.js";
export { pageGuard, producerGuard } from "./guards.js";
export { undoTime } from "./undo-time.js";
export {
  conditionBadge,
  failureDetail,
  observedWindows,
  outcomeName,
  troubledWindows,
  type ObservedWindow,
} from "./outcomes.js";
export {
  audienceBadges,
  checkLink,
  editorOf,
  findSitePage,
  findWindow,
  pagePath,
  pausedWindows,
  placeOf,
  savePage,
  storedRevision,
  windowPath,
  windowProblem,
  windowTitle,
  windowTrouble,
} from "./pages.js";
export { findOffered, offeredPortlets, search, withoutAccents, type OfferedPortlet } from "./portlets.js";
export {
  findProducer,
  portletName,
  producerPath,
  producerProblemNotice,
  stateBadge,
  stateOf,
  storedPart,
  titleOf,
  type ProducerProblem,
} from "./producers.js";
export { withFieldNames } from "./advice.js";

// Finds and describes the pages, producers and portlets that an administration request names.
export { AdminSite } from "./admin-site.js";
export {
  audienceBadges,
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
} from "./pages.js";
export { findOffered, offeredPortlets, search, withoutAccents, type OfferedPortlet } from "./portlets.js";
export {
  findProducer,
  producerPath,
  producerProblemNotice,
  stateBadge,
  stateOf,
  storedPart,
  titleOf,
  type ProducerProblem,
} from "./producers.js";

// Pages under /publish, from which PortletSource puts windows into other sites' documents.
export { PublishedPages } from "./published-pages.js";

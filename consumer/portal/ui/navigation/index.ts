// Menus, breadcrumbs and the list of all pages, as each viewer may see them.
export { menuBarOf, navigationKey, pageHeadingOf, siteMapOf } from "./cached.js";
export { pageTitle, VisibleTree } from "./visible-tree.js";

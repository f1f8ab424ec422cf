// The screens that create, arrange and delete pages.
export { addWindow } from "./arrangement.js";
export { enterDefaults, resetDefaults, serveDefaults } from "./defaults.js";
export { moveInEditor, showEditor } from "./editor.js";
export { listPages, orderPage } from "./list.js";
export { createPage, deletePage, editPageSettings } from "./settings-form.js";
export { editWindow, removeWindow } from "./window-form.js";
export { addText } from "./text-form.js";
export { duplicatePage } from "./duplicate.js";
export { freeName } from "./names.js";
export { pageChoices } from "./tree-fields.js";
export { servePageAs, showSiteAs } from "./view-as.js";

// What every screen is made of: the request as views see it, the document, forms and the theme.
export { chooseColorScheme } from "./color-scheme.js";
export { contentStart, DOCUMENT_END, documentHead, PAGE_SHEETS, sendScreen, type DocumentOptions } from "./document.js";
export { errorForVisitor, sendErrorScreen } from "./errors.js";
export { checkbox, choices, formErrors, hidden, input, select, textarea, type Choice } from "./fields.js";
export { Form } from "./form.js";
export type { AccountLinks, Identity } from "./identity.js";
export { documentLanguage, markupLanguage } from "./language.js";
export { navigationKey, pageHeadingOf, pageTitle, siteMapOf, VisibleTree } from "./navigation/index.js";
export { requireRole, Screen, screenRoute, viewerByRequest } from "./screen.js";
export { loadTheme, themeSettings, type ColorScheme } from "./theme/index.js";
export type { Viewer } from "./viewer.js";
export { Viewers } from "./viewers.js";

// Pages, windows, visitors and limits, as plain data. It loads little, so settings files import it directly.
export * from "./access.js";
export * from "./ids.js";
export * from "./limits.js";
export * from "./offered-portlet.js";
export * from "./outcome.js";
export * from "./page-error.js";
export * from "./placed-page.js";
export * from "./producer-settings.js";
export * from "./settings.js";
export * from "./visitor.js";
export * from "./warnings.js";
export * from "./window-result.js";

// The portal's stylesheets and logo, and the operator's own.
export { COLOR_SCHEMES, themeSettings, type ColorScheme } from "./settings.js";
export { loadTheme, type Theme } from "./theme.js";

/**
 * What a portlet is showing, as a lower-case name. Any other name is a custom mode.
 *
 * @example
 * if (request.getPortletMode() === PortletMode.EDIT) response.setPortletMode(PortletMode.VIEW);
 */
export const PortletMode = {
  VIEW: "view",
  EDIT: "edit",
  HELP: "help",
  ABOUT: "about",
  CONFIG: "config",
  EDIT_DEFAULTS: "edit_defaults",
  PREVIEW: "preview",
  PRINT: "print",
} as const;
export type PortletMode = (typeof PortletMode)[keyof typeof PortletMode] | (string & {});

/**
 * How much of the page a portlet has, as a lower-case name. Any other name is a custom window state.
 *
 * @example
 * const rows = request.getWindowState() === WindowState.MAXIMIZED ? 50 : 5;
 */
export const WindowState = { NORMAL: "normal", MINIMIZED: "minimized", MAXIMIZED: "maximized", SOLO: "solo" } as const;
export type WindowState = (typeof WindowState)[keyof typeof WindowState] | (string & {});

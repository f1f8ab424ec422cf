// The render pipeline.
export { LateWindows } from "./late-windows.js";
export { PageRenderer } from "./render-page.js";
export { WindowRenderer } from "./render-window.js";
export { WindowResults } from "./window-results.js";

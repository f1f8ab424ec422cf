// Cookies, headers, assets and request bodies.
export { Assets, CSS, SCRIPT } from "./assets.js";
export { BatchedWriter } from "./batched-writer.js";
export { Cookie, visitorCookies } from "./cookies.js";
export { readForm } from "./read-form.js";
export { redirect } from "./redirect.js";
export { PORTLET_HEADERS, SCREEN_HEADERS } from "./security-headers.js";
export { Tickets } from "./tickets.js";

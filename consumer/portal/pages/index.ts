// What visitors see: pages under /pages, their partial updates, sandboxed frames and personal titles.
export { findPage } from "./find-page.js";
export { FrameServer } from "./frame-server.js";
export { serveHome } from "./home.js";
export { isTooLarge, renderMarkdown } from "./markdown.js";
export { PageServer } from "./page-server.js";
export { servePersonal } from "./personal.js";
export { presentationOf } from "./presentation.js";
export { SeenNeeds } from "./seen-needs.js";
export { asksForUpdate, readUpdateRequest } from "./update-request.js";
export { sendUpdate, sendUpdateError } from "./update.js";
export { WindowRenderer } from "./window-renderer.js";
export { serveSiteMap } from "./site-map.js";

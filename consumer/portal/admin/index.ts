// The administration screens under /admin. They are loaded when a request first needs Express.
export { addAdminAssets } from "./assets.js";
export { adminRouter } from "./routes.js";

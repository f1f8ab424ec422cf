// `wsrp-portal/testing`: drive portlets in a unit test.
export type { FormFields } from "./markup.js";
export { createTestPortal } from "./test-portal.js";
export type { TestPortal, TestPortalOptions, TestResource, TestWindow, WindowOptions } from "./types.js";

// Reads an HTTP request: the visitor, the URL and the form.
export { localesOf, wantedLocales } from "./browser-traits.js";
export type { Form } from "./decode-form.js";
export { readBody, withForm } from "./form.js";
export { forwardedCookies } from "./forwarded-cookies.js";
export { knownOwnerOf, ownerOf, windowOf, type PageRequest } from "./page-request.js";
export { RequestReader, type SiteAddress } from "./read-request.js";
export type { VisitOptions } from "./visit-options.js";
export { clearVisitorCookie, readVisitorCookie } from "./visitor-cookie.js";

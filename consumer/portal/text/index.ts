// The words of the interface in each language, and the error whose message is one of them.
export { PortalError } from "./portal-error.js";
export { Texts, type Text, type TextKey } from "./texts.js";

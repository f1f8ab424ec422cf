// The HTML of a page and of its windows.
export { frameDocument, frameElement, SANDBOX } from "./frame.js";
export { linkMenu } from "./link-menu.js";
export { arrangementOf, SHELL_END, shellStart } from "./page-shell.js";
export { personalForm, type StaleTitles } from "./personal-form.js";
export type { TitleBarOptions } from "./title-bar.js";
export { actionNotice, failureText, noticeText, windowContent, windowSection } from "./window.js";

// One call to one window's portlet: its contexts, its parameters and its failures.
export { WindowCalls, type Updated } from "./calls.js";
export { changedWindows } from "./changed-windows.js";
export { timeoutOf, WindowConnector, withCustomisations, type ConnectedWindow } from "./connect.js";
export { causeOf, noticeOf, reasonOf } from "./failure.js";
export { contexts, markupParams, stateWith, viewFor } from "./messages.js";
export { Personaliser } from "./personalise.js";
export { titleBarOf, type TitleBar } from "./title-bar.js";
export { ReturnedMarkup, viewKey, type Returned } from "./returned-markup.js";
export { PageReads } from "./page-reads.js";

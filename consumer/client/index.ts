export { SoapFault, WsrpFault, type FaultName } from "../../src/protocol/faults.js";
export type { Operation, RequestOf, ResponseOf } from "../../src/protocol/operations.js";
export { CallError, type CallFailure } from "./call-error.js";
export { WsrpClient, type CallOptions } from "./soap/client.js";
export { CookieJar } from "./cookie-jar.js";
export type { WsrpClientOptions } from "./options.js";

import type { IncomingMessage, ServerResponse } from "node:http";
import type { Operation, RequestOf, ResponseOf } from "../src/protocol/operations.js";
import type { Version } from "../src/protocol/version.js";
import type { Identity } from "./access/authenticator.js";

/** An HTTP request that has been routed. */
export interface HttpCall {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  /** The application whose own address was called, if it was not the whole server's. */
  readonly application: string | undefined;
}

/** One SOAP request that has been read and authenticated. */
export interface Call extends HttpCall, Readonly<Identity> {
  readonly version: Version;
}

export type Handler<O extends Operation> = (request: RequestOf<O>, call: Call) => Promise<ResponseOf<O>>;

export type Handlers<Names extends Operation> = { [O in Names]: Handler<O> };

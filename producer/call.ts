import type { IncomingMessage, ServerResponse } from "node:http";
import type { Container } from "../src/container/host.js";
import type { Operation, RequestOf, ResponseOf } from "../src/protocol/operations.js";
import type { Version } from "../src/protocol/version.js";
import type { Host } from "../src/service.js";
import type { Authenticator, Identity } from "./access/authenticator.js";
import type { RegistrationPolicy } from "./access/registration-policy.js";
import type { ProducerSettings } from "./settings.js";
import type { State } from "./state/state.js";
import type { Sweeper } from "./state/sweeper.js";

/** The parts of a running producer. */
export interface Parts extends State {
  settings: ProducerSettings;
  host: Host;
  container: Container;
  authenticator: Authenticator;
  policy: RegistrationPolicy;
  sweeper: Sweeper;
}

/** One SOAP request that has been read and authenticated. */
export interface Call extends Identity {
  parts: Parts;
  version: Version;
  /** The application whose own service was called, if it was not the whole server's. */
  application: string | undefined;
  request: IncomingMessage;
  response: ServerResponse;
}

export type Handler<O extends Operation> = (request: RequestOf<O>, call: Call) => Promise<ResponseOf<O>>;

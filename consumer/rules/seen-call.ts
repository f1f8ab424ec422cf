import type { IncomingHttpHeaders } from "node:http";
import type { SoapFault } from "../../src/protocol/faults.js";
import type { Operation, RequestOf, ResponseOf } from "../../src/protocol/operations.js";
import type { RegistrationContext, PortletContext } from "../../src/protocol/types.js";
import type { Version } from "../../src/protocol/version.js";

/** The fields that rules look at. Each operation has some of them. */
export type AnyRequest = Partial<RequestOf<"handleEvents"> & RequestOf<"getResource"> & RequestOf<"releaseSessions">>;
export type AnyResponse = Partial<
  ResponseOf<"getMarkup"> &
    ResponseOf<"getResource"> &
    ResponseOf<"handleEvents"> &
    RegistrationContext &
    PortletContext
>;

/** A call between any consumer and a producer, whose request could be read. */
export interface SeenCall {
  /** Where it went at the producer. */
  url: URL;
  version: Version;
  operation: Operation;
  /** When the request began and when the reply did, in milliseconds since 1970. */
  startedAt: number;
  answeredAt: number;
  requestHeaders: IncomingHttpHeaders;
  replyHeaders: IncomingHttpHeaders;
  request: AnyRequest;
  response: AnyResponse | undefined;
  fault: SoapFault | undefined;
}

/** Whose call it is, as far as the message says. Anonymous visitors all look alike. */
export const userKeyOf = ({ request }: SeenCall): string =>
  JSON.stringify([request.registrationContext?.registrationHandle, request.userContext?.userContextKey]);

/** The same, for one window of that user's. */
export const windowKeyOf = (call: SeenCall): string =>
  userKeyOf(call) +
  JSON.stringify([call.request.portletContext?.portletHandle, call.request.runtimeContext?.portletInstanceKey]);

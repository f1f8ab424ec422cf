// One SOAP request, from its bytes to its reply.
import { bodiesInTransit, TooBusyError, WorkQueue } from "../../src/in-flight.js";
import { nextTurn } from "../../src/next-turn.js";
import type { Log } from "../../src/observe/log.js";
import type { Metrics } from "../../src/observe/metrics.js";
import { traceOf } from "../../src/observe/trace.js";
import { identifyRequest, readLargeRequest, readRequest, writeResponse } from "../../src/protocol/codec.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { portOf, type Operation } from "../../src/protocol/operations.js";
import { LongValues } from "../../src/protocol/schema/long-values.js";
import { ONE_STEP_BYTES, readEnvelopeInSteps, SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import { writeFault } from "../../src/protocol/soap/fault.js";
import type { Version } from "../../src/protocol/version.js";
import { splitQName } from "../../src/protocol/xml/qname.js";
import { runInTurns } from "../../src/steps.js";
import { SecurityFault } from "../../src/ws-security/fault.js";
import { isNotAuthenticated, NOBODY, type Authenticator } from "../access/authenticator.js";
import { BASIC_CHALLENGE } from "../access/credentials.js";
import { mayUse } from "../access/portlets.js";
import type { Handler, Handlers, HttpCall } from "../call.js";
import { faultFor } from "../faults.js";
import type { ProducerLimits } from "../limits.js";
import { reply } from "./reply.js";
import { discardRest, readBody } from "./request-body.js";

export type SoapEndpoint = (call: HttpCall) => Promise<void>;

export function createSoapEndpoint(
  handlers: Handlers<Operation>,
  authenticator: Authenticator,
  limits: Pick<ProducerLimits, "requestBytes" | "xmlDepth" | "xmlNodes">,
  metrics: Metrics,
  log: Log,
): SoapEndpoint {
  const options = { limits: { maxDepth: limits.xmlDepth, maxNodes: limits.xmlNodes } };
  const largeRequests = new WorkQueue();
  const record = metrics.timing("wsrp_producer_call_seconds", "The time to answer a SOAP call.", [
    "operation",
    "outcome",
  ]);

  return async ({ request, response, application }) => {
    const start = performance.now();
    let version: Version = 2;
    let operation: Operation | undefined;
    let outcome = "ok";
    const share = bodiesInTransit.shareUntilClosed(response);
    try {
      const body = await readBody(request, limits.requestBytes, share);
      await nextTurn();
      await largeRequests.run(body.length, async () => {
        const sent = await runInTurns(readEnvelopeInSteps(body, request.headers["content-type"], options));
        const received = authenticator.admitsUnchecked(request, sent)
          ? undefined
          : authenticator.receive(request, sent);
        const envelope = received?.envelope ?? sent;
        ({ version, operation } = identifyRequest(envelope));
        const { account, user, needsToken } = received
          ? await authenticator.identify(received, portOf(operation))
          : NOBODY;
        if (application !== undefined && !mayUse(account, application)) {
          throw new WsrpFault("AccessDenied", "this consumer may not use this application");
        }
        const handler = handlers[operation] as Handler<Operation>;
        const call = { version, application, account, user, needsToken, request, response };
        const message =
          body.length <= ONE_STEP_BYTES
            ? readRequest(version, operation, envelope)
            : await runInTurns(readLargeRequest(version, operation, envelope));
        // A signature needs the whole text.
        const long = received?.message ? undefined : new LongValues();
        const xml = writeResponse(version, operation, await handler(message, call), long);
        const secured = received ? authenticator.secureReply(xml, received) : xml;
        const answer = long?.leftGaps ? await runInTurns(long.fill(xml)) : secured;
        // A reply stays in memory until it has been read. One that reports a change is sent whatever that costs.
        if (operation.startsWith("get")) share.add(answer.length);
        reply(request, response, 200, SOAP_CONTENT_TYPE, answer);
      });
    } catch (error) {
      // A request that broke off has nobody to answer, and its socket's error is not the database's.
      if (request.errored && !request.complete) return;
      const { requestId } = traceOf(request);
      const isUnproven = isNotAuthenticated(error) || error instanceof SecurityFault;
      const wait = isUnproven ? authenticator.accounts.attempts.retryAfter(request) : undefined;
      const fault = wait
        ? new WsrpFault("AccessDenied", `too many wrong passwords were given; try again in ${wait} s`)
        : faultFor(error, log, requestId);
      outcome = splitQName(fault.faultCode).local;
      if (fault instanceof SecurityFault)
        log.warn({ requestId, operation, fault: outcome }, `refused a call: ${fault.reason}`);
      else log.debug({ requestId, operation, fault: outcome }, "answered with a fault");
      const challenge = !wait && isNotAuthenticated(error) && authenticator.accounts.offersBasic;
      if (challenge) response.setHeader("www-authenticate", BASIC_CHALLENGE);
      if (wait) response.setHeader("retry-after", wait);
      const isBusy = error instanceof TooBusyError;
      if (isBusy) response.setHeader("retry-after", 1);
      const status = wait ? 429 : challenge ? 401 : isBusy ? 503 : 500;
      reply(request, response, status, SOAP_CONTENT_TYPE, writeFault(version, operation, fault));
      discardRest(request);
    }
    record((performance.now() - start) / 1000, operation ?? "unknown", outcome);
  };
}

// How an exchange ended: in a word or two for its line, and as a finding if it ended badly.
import { WsrpFault } from "../../src/protocol/faults.js";
import { splitQName } from "../../src/protocol/xml/qname.js";
import { CallError } from "../client/call-error.js";
import { httpError } from "../client/http/status-error.js";
import { SILENT, unreadable } from "../client/soap/read-reply.js";
import { reportFailure } from "../rules/failures.js";
import type { Findings } from "../rules/findings.js";
import type { Exchange } from "./exchange.js";
import type { Reading } from "./read-exchange.js";

export interface Outcome {
  text: string;
  failed: boolean;
}

const failed = (text: string): Outcome => ({ text, failed: true });

function checkUnfinished(
  { kind, message, code: cause }: NonNullable<Exchange["failure"]>,
  code: string,
  findings: Findings,
): Outcome {
  if (kind === "stopped")
    findings.warning("unanswered", message, "If it had waited long, find what the producer waits for.");
  else if (kind === "abandoned")
    findings.error("request-unreadable", message, "Look in the consumer's log for the cause.");
  else if (kind === "not-http") findings.error(code, message, "Correct the peer that sent it.");
  else reportFailure(code, new CallError(kind, message, { cause: { code: cause } }), false, findings);
  return failed(kind === "timeout" || kind === "stopped" ? "no reply" : kind.replace("-", " "));
}

export function checkOutcome(exchange: Exchange, reading: Reading, findings: Findings): Outcome {
  const { document, failure, reply, request } = exchange;
  const { isCall, call, fault, replyBody } = reading;
  const code = isCall ? "call-failed" : (document ?? "resource");
  if (failure || !reply) return checkUnfinished(failure!, code, findings);
  if (fault) {
    reportFailure(code, fault, false, findings);
    return failed(`fault ${fault instanceof WsrpFault ? fault.fault : splitQName(fault.faultCode).local}`);
  }
  const url = new URL(exchange.url);
  const http = { ...reply, body: replyBody?.bytes ?? Buffer.alloc(0) };
  const status = `HTTP ${reply.status}`;
  const problem = replyBody?.problem;
  const isEncrypted = replyBody?.message?.envelope.payload.name === "EncryptedData";
  if (reply.status === 500 && (isEncrypted || problem?.problem === "too-large") && isCall) {
    findings.error(
      "fault",
      "the producer answered with a fault that was not read",
      "Look in the producer's log for the cause.",
    );
    return failed(status);
  }
  if (reply.status >= (isCall ? 300 : 400)) {
    // A browser that is pointed at the tap asks for things of its own, such as an icon.
    if (!isCall && !document) return failed(status);
    const isChallenge = reply.status === 401 && !/^(basic|bearer)/i.test(request.headers.authorization ?? "");
    reportFailure(code, httpError(http, url), isChallenge, findings);
    return failed(status);
  }
  if (!isCall) return { text: reply.status === 200 ? "ok" : status, failed: false };
  if (isEncrypted || problem?.problem === "too-large") return { text: `${status}, not read`, failed: false };
  if (!problem || (http.body.length === 0 && call && SILENT.includes(call.operation)))
    return { text: "ok", failed: false };
  reportFailure(code, unreadable(problem, http, url) as CallError, false, findings);
  return failed("unreadable");
}

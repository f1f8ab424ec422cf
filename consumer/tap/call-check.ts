// Applies the rules to one SOAP call that has passed.
import { quoted } from "../../src/protocol/message-error.js";
import { soapActionOf } from "../../src/protocol/operations.js";
import type { CallRules } from "../rules/call-rules.js";
import { checkClocks } from "../rules/clocks.js";
import type { Findings } from "../rules/findings.js";
import { checkMessage } from "../rules/message.js";
import { checkPasswordRoute, checkProfile, isEncryptedData, type SeenSecurity } from "../rules/security.js";
import type { DocumentCheck } from "./document-check.js";
import type { Exchange } from "./exchange.js";
import { basicLogin } from "./mask-headers.js";
import { soapActionIn, type Reading } from "./read-exchange.js";

const PASSED = "It was passed on as it came.";

export class CallCheck {
  constructor(
    private readonly rules: CallRules,
    private readonly documents: DocumentCheck,
    private readonly findings: Findings,
  ) {}

  check(exchange: Exchange, reading: Reading, security: SeenSecurity | undefined, succeeded: boolean): void {
    const { startedAt, answeredAt, request, reply } = exchange;
    const { call, requestBody, replyBody, response, fault } = reading;
    const url = new URL(exchange.url);
    const envelopes = { request: requestBody.message?.envelope, reply: replyBody?.message?.envelope };
    this.#checkMessages(exchange, reading);
    checkClocks({ startedAt, answeredAt, date: reply?.headers.date, ...envelopes }, this.findings);
    if (envelopes.request) checkProfile(security, this.documents.policyFor(call?.operation), succeeded, this.findings);
    if (security?.hasPlainPassword || basicLogin(request.headers.authorization)) checkPasswordRoute(url, this.findings);
    this.#checkCookieScope(exchange);
    if (!call || !reading.request) return;
    this.documents.checkPort(url, call.version, call.operation);
    const [sent, due] = [soapActionIn(request), soapActionOf(call.version, call.operation)];
    if (sent !== due) {
      const message = `${call.operation} comes with ${sent === undefined ? "no SOAPAction" : `the SOAPAction ${quoted(sent)}`}`;
      this.findings.warning("soap-action", message, `Have the consumer send "${due}". .NET producers dispatch on it.`);
    }
    const headers = { requestHeaders: request.headers, replyHeaders: reply?.headers ?? {} };
    this.rules.check({ ...call, ...headers, url, startedAt, answeredAt, request: reading.request, response, fault });
  }

  #checkMessages({ request }: Exchange, { call, requestBody, replyBody }: Reading): void {
    const { findings } = this;
    for (const [direction, noun, body] of [
      ["request", "request", requestBody],
      ["response", "reply", replyBody],
    ] as const) {
      if (body?.problem?.problem === "too-large")
        findings.note("not-read", `a ${noun} was not read: ${body.problem.message}`, PASSED);
      if (body?.message && isEncryptedData(body.message.envelope.payload))
        findings.note("not-read", `a ${noun} was not read: it is encrypted`, `${PASSED} The tap holds no keys.`);
      if (body?.message && call) checkMessage(body.message, { ...call, direction }, findings);
    }
    const { problem, message } = requestBody;
    // What is missing from a known message, or wrong in it, has been found by its schema.
    const isExplained = message && problem?.problem !== "unknown-operation" && !message.envelope.attachments;
    if (!problem || problem.problem === "too-large" || isExplained || !request.body.isWhole) return;
    const advice =
      "Correct the consumer. WSRP is SOAP 1.1, with one element of the version's types namespace in the Body.";
    findings.error("request-unreadable", `cannot read the request: ${problem.message}`, advice);
  }

  /** A cookie that is bound to https or to the producer's domain does not fit the tap's address. */
  #checkCookieScope({ reply, tapUrl, url }: Exchange): void {
    const [tap, producer] = [URL.parse(tapUrl), new URL(url)];
    for (const cookie of reply?.headers["set-cookie"] ?? []) {
      const domain = /;\s*domain\s*=\s*\.?([^;\s]+)/i.exec(cookie)?.[1]!.toLowerCase();
      const isSecure = /;\s*secure\s*(;|$)/i.test(cookie);
      const misfit = (at: URL | null): string | undefined => {
        if (domain && !`.${at?.hostname}`.endsWith(`.${domain}`)) return `is for the domain ${quoted(domain)}`;
        return isSecure && at?.protocol !== "https:" ? "is only for https" : undefined;
      };
      const [atProducer, atTap] = [misfit(producer), misfit(tap)];
      if (!atProducer && !atTap) continue;
      const name = cookie.split(/[=;]/, 1)[0]!.trim();
      const shown = cookie.includes("=") ? `the cookie ${quoted(name)}` : "a cookie";
      this.rules.cookies.excuse(name);
      if (atProducer) {
        const advice = "Correct the cookie in the producer or in the proxy before it, or use an address that it fits.";
        this.findings.warning(
          "cookie-scope",
          `${shown} ${atProducer}, so a consumer may not send it to ${producer.origin}`,
          advice,
        );
      } else {
        const advice =
          "If sessions fail only through the tap, reach it by a name in that domain, or through a proxy that ends TLS.";
        this.findings.note("cookie-scope", `${shown} ${atTap}, so the consumer may not send it to the tap`, advice);
      }
    }
  }
}

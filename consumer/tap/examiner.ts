// Reads each exchange after it has passed: masks it, applies the rules, records it, and keeps the totals.
import { flatCopy } from "../../src/text/flat-copy.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { messageOf } from "../../src/user-error.js";
import { CallRules } from "../rules/call-rules.js";
import { Findings, type Finding } from "../rules/findings.js";
import { counted } from "../rules/format.js";
import { Offer } from "../rules/offer.js";
import { securityOf } from "../rules/security.js";
import { CallCheck } from "./call-check.js";
import { DocumentCheck } from "./document-check.js";
import type { Exchange } from "./exchange.js";
import { callSummary } from "./format.js";
import { harEntry, type MaskedExchange } from "./har-entry.js";
import type { HarFile } from "./har-file.js";
import { maskExchange } from "./mask-exchange.js";
import { basicLogin } from "./mask-headers.js";
import { checkOutcome } from "./outcome.js";
import { readExchange, type Reading } from "./read-exchange.js";
import type { CallReport, Examined, OperationTotal, TapReport } from "./report.js";
import { Secrets } from "./secrets.js";

const MOST_CALLS = 1000;
const LONGEST_NAME = 255;

export class Examiner {
  readonly #secrets = new Secrets();
  readonly #findings = new Findings((text) => this.#secrets.hide(text));
  readonly #offer = new Offer();
  readonly #documents: DocumentCheck;
  readonly #calls: CallCheck;
  readonly #recent: CallReport[] = [];
  readonly #totals = new Map<string, OperationTotal>();

  constructor(
    private readonly wsdl: URL,
    private record?: HarFile,
  ) {
    this.#documents = new DocumentCheck(wsdl, this.#findings);
    this.#calls = new CallCheck(new CallRules(this.#offer, this.#findings), this.#documents, this.#findings);
  }

  /** Takes exchanges one at a time, in the order in which they ended. */
  async examine(exchange: Exchange): Promise<Examined> {
    const call = this.#outlineOf(exchange);
    const news: Finding[] = [];
    this.#findings.place = `${call.operation} ${call.path}`;
    this.#findings.onFound = (finding, isNew) => {
      if (isNew) news.push(finding);
      if (finding.severity !== "note" && !call.findings.includes(finding.code)) call.findings.push(finding.code);
    };
    try {
      await this.#fill(call, exchange);
    } catch (error) {
      this.#findings.note(
        "not-read",
        `a call was not read to its end: ${messageOf(error)}`,
        "It was passed on as it came.",
      );
    }
    this.#count(call);
    return { call, news };
  }

  /** `skipped` is the number of exchanges that came too fast to be examined. */
  report(skipped = 0): TapReport {
    const findings = this.#findings;
    findings.place = "tap";
    if (skipped)
      findings.note(
        "not-read",
        `${counted(skipped, "call")} came too fast to be listed`,
        "They were passed on as they came.",
      );
    const { origin, pathname, search } = this.wsdl;
    return {
      wsdl: origin + this.#secrets.hide(pathname + search),
      sound: !findings.hasErrors,
      operations: [...this.#totals.values()],
      calls: this.#recent,
      findings: findings.list(),
    };
  }

  #outlineOf({ number, method, url, startedAt, endedAt, request, reply }: Exchange): CallReport {
    const { pathname, search } = new URL(url);
    return {
      number,
      at: new Date(startedAt).toISOString(),
      operation: method,
      path: this.#shown(pathname + search),
      milliseconds: endedAt - startedAt,
      requestBytes: request.body.size,
      replyBytes: reply?.body.size ?? 0,
      status: reply?.status,
      outcome: "not read",
      failed: false,
      findings: [],
    };
  }

  async #fill(call: CallReport, exchange: Exchange): Promise<void> {
    const reading = await readExchange(exchange);
    const { request = {}, response, portletHandle, requestBody } = reading;
    this.#offer.noteClone(request, response);
    const isClone = (handle: string): boolean => this.#isClone(handle, reading);
    const masked = maskExchange(exchange, reading, this.#secrets, isClone);
    const security = requestBody.message && securityOf(requestBody.message.envelope);
    const user = security?.user ?? reading.userContextKey ?? basicLogin(exchange.request.headers.authorization)?.user;
    Object.assign(call, reading.call);
    if (user) call.user = this.#shown(user);
    if (portletHandle)
      call.portlet = this.#shown(isClone(portletHandle) ? this.#nameOfClone(portletHandle) : portletHandle);
    if (reading.call)
      this.#findings.place = [`WSRP ${call.version}.0`, call.portlet, call.operation].filter(Boolean).join(", ");

    const { text, failed } = checkOutcome(exchange, reading, this.#findings);
    Object.assign(call, { outcome: this.#shown(text), failed });
    try {
      if (reading.isCall) this.#calls.check(exchange, reading, security, !failed);
      this.#documents.check(exchange, reading.replyBody);
    } finally {
      if (this.record) this.#write(this.record, exchange, masked(), call);
    }
  }

  /** A handle that the producer does not offer is a clone's, unless it is just wrong. */
  #isClone(handle: string, { call, fault }: Reading): boolean {
    if (this.#offer.originOf(handle) !== undefined) return true;
    const isRefused = fault instanceof WsrpFault && fault.fault === "InvalidHandle";
    const isKnowable = this.#offer.description?.offeredPortlets && call?.operation !== "getServiceDescription";
    return Boolean(isKnowable) && !isRefused && !this.#offer.portlet(handle);
  }

  #nameOfClone(handle: string): string {
    const origin = this.#offer.originOf(handle);
    return origin === undefined ? this.#secrets.mask(handle) : `${origin} (clone)`;
  }

  #shown(text: string): string {
    return flatCopy(this.#secrets.hide(text).slice(0, LONGEST_NAME).toWellFormed());
  }

  #write(record: HarFile, exchange: Exchange, masked: MaskedExchange, call: CallReport): void {
    try {
      record.add(harEntry(exchange, masked, callSummary(call)));
    } catch (error) {
      this.record = undefined;
      const message = `the record ends before call ${call.number}: ${messageOf(error)}`;
      this.#findings.error(
        "record-failed",
        message,
        "Make room on the disk, and start the tap again. Calls still pass.",
      );
    }
  }

  #count(call: CallReport): void {
    const { operation, failed, milliseconds } = call;
    if (this.#recent.push(call) > MOST_CALLS) this.#recent.shift();
    const total = this.#totals.get(operation) ?? { operation, calls: 0, failed: 0, slowestMilliseconds: 0 };
    this.#totals.set(operation, total);
    total.calls++;
    total.failed += Number(failed);
    total.slowestMilliseconds = Math.max(total.slowestMilliseconds, milliseconds);
  }
}

import type { Operation } from "../../../src/protocol/operations.js";
import { describeFailure } from "../advice.js";
import { displayUrl } from "../http/network-error.js";
import type { CallRecord, CallSubject } from "../soap/call.js";
import { maskHeaders, maskXml } from "./masking.js";
import type { RemoteProducerSettings } from "./settings.js";

export interface TracedMessage {
  headers: [name: string, value: string][];
  body: string;
  /** Whether the body was longer than what is kept. */
  truncated: boolean;
}

export interface TraceEntry extends CallSubject {
  at: number;
  operation: Operation;
  url: string;
  milliseconds: number;
  request: TracedMessage;
  reply: (TracedMessage & { status: number }) | undefined;
  error: string | undefined;
}

/** Shorter values are not masked: hiding every "1" or "en" would leave nothing to read. */
const SHORTEST_SECRET = 6;

/** The last SOAP calls in full, while it is switched on, with credentials and cookies masked. */
export class SoapTrace {
  /** The newest comes last. They stay after the trace stops. */
  entries: TraceEntry[] = [];
  readonly #settings: RemoteProducerSettings;
  #until = 0;

  constructor(settings: RemoteProducerSettings) {
    this.#settings = settings;
  }

  /** When it stops by itself, in milliseconds since 1970; `undefined` while it is off. */
  get until(): number | undefined {
    return this.#until && Date.now() < this.#until ? this.#until : undefined;
  }

  start(seconds: number): void {
    this.#until = Date.now() + Math.min(seconds, this.#settings.limits.traceSeconds) * 1000;
  }

  stop(): void {
    this.#until = 0;
  }

  clear(): void {
    this.entries = [];
  }

  add(call: CallRecord, registrationHandle: string | undefined): void {
    if (!this.until) return;
    const { traceCharacters, traceEntries } = this.#settings.limits;
    const secrets = this.#secretsOf(call, registrationHandle);
    const message = (headers: Parameters<typeof maskHeaders>[0], text: string): TracedMessage => ({
      headers: maskHeaders(headers),
      // Masked before the cut, which could split a secret; copied, so that the whole message can be freed.
      body: Buffer.from(maskXml(text.slice(0, traceCharacters * 2), secrets).slice(0, traceCharacters)).toString(),
      truncated: text.length > traceCharacters,
    });
    const { operation, milliseconds, reply, error, subject } = call;
    this.entries.push({
      at: Date.now(),
      operation,
      portlet: subject?.portlet,
      window: subject?.window,
      userName: subject?.userName,
      url: displayUrl(call.url),
      milliseconds,
      request: message(call.requestHeaders, call.requestXml),
      reply: reply && {
        status: reply.status,
        ...message(reply.headers, reply.body.toString("utf8", 0, traceCharacters * 8)),
      },
      error: error === undefined ? undefined : maskXml(describeFailure(error), secrets),
    });
    if (this.entries.length > traceEntries) this.entries.shift();
  }

  #secretsOf({ requestHeaders, reply }: CallRecord, registrationHandle: string | undefined): string[] {
    const { basic, wsSecurity, registration } = this.#settings;
    const set = [reply?.headers["set-cookie"] ?? []].flat().map((cookie) => cookie.split(";")[0]!);
    const cookies = [...(requestHeaders.Cookie?.split("; ") ?? []), ...set].map((pair) =>
      pair.slice(pair.indexOf("=") + 1),
    );
    const own = [
      basic?.password,
      wsSecurity?.password,
      requestHeaders.Authorization?.split(" ")[1],
      registrationHandle,
    ];
    return [...own, ...Object.values(registration.properties), ...cookies].filter(
      (secret): secret is string => secret !== undefined && secret.length >= SHORTEST_SECRET,
    );
  }
}

// One SOAP call in flight, from its reply's headers to its outcome.
import type { IncomingHttpHeaders } from "node:http";
import { bodiesInTransit, TooBusyError, WorkQueue } from "../../../src/in-flight.js";
import { nextTurn } from "../../../src/next-turn.js";
import type { Operation, ResponseOf } from "../../../src/protocol/operations.js";
import type { EnvelopeOptions } from "../../../src/protocol/soap/envelope.js";
import { decompress } from "../../../src/protocol/soap/http-body.js";
import type { Version } from "../../../src/protocol/version.js";
import { runInTurns } from "../../../src/steps.js";
import type { CookieJar } from "../cookie-jar.js";
import { noRoomForReply, single, type HttpReply, type ReplyListener } from "../http/exchange.js";
import type { OpenReply } from "../security/ws-security.js";
import { readReply, unreadable, type ReplyHooks } from "./read-reply.js";

/** Whom and what a call is made for. */
export interface CallSubject {
  userName?: string | undefined;
  /** The offered portlet's handle. One portlet may use only half of the connections. */
  portlet?: string | undefined;
  /** The `portletInstanceKey` of the window. */
  window?: string | undefined;
}

/** A finished call, for statistics and the trace. */
export interface CallRecord {
  operation: Operation;
  url: URL;
  requestHeaders: Record<string, string | undefined>;
  requestXml: string;
  reply: HttpReply | undefined;
  error: unknown;
  milliseconds: number;
  subject?: CallSubject | undefined;
}

export interface CallContext {
  version: Version;
  envelopeOptions: EnvelopeOptions;
  replyBytes: number;
  observe: ((record: CallRecord) => void) | undefined;
}

const largeReplies = new WorkQueue();

export class SoapCall<O extends Operation> implements ReplyListener, CallRecord {
  readonly operation: O;
  readonly url: URL;
  readonly requestHeaders: Record<string, string | undefined>;
  readonly #request: Buffer;
  reply: HttpReply | undefined;
  error: unknown;
  milliseconds = 0;
  subject: CallSubject | undefined;
  cookies: CookieJar | undefined;
  hooks: ReplyHooks | undefined;
  openReply: OpenReply | undefined;
  readonly outcome: Promise<ResponseOf<O>>;
  readonly #context: CallContext;
  readonly #started = performance.now();
  #resolve!: (response: ResponseOf<O>) => void;
  #reject!: (error: unknown) => void;

  constructor(context: CallContext, operation: O, url: URL, headers: CallRecord["requestHeaders"], xml: Buffer) {
    this.#context = context;
    this.operation = operation;
    this.url = url;
    this.requestHeaders = headers;
    this.#request = xml;
    this.outcome = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  get requestXml(): string {
    return this.#request.toString();
  }

  onHeaders(headers: IncomingHttpHeaders): void {
    const cookies = headers["set-cookie"];
    if (!cookies) return;
    this.hooks?.onCookies?.([cookies].flat(), this.requestHeaders.Cookie);
    this.cookies?.receive(this.url, cookies);
  }

  onReply(reply: HttpReply): void {
    this.reply = reply;
    this.#read(reply).then(
      (response) => {
        this.#resolve(response);
        this.#report();
      },
      (error: unknown) =>
        this.onFailure(
          error instanceof TooBusyError ? noRoomForReply(error) : unreadable(error, this.reply!, this.url),
        ),
    );
  }

  onFailure(error: unknown): void {
    this.error = error;
    this.#reject(error);
    this.#report();
  }

  async #read(sent: HttpReply): Promise<ResponseOf<O>> {
    const { version, envelopeOptions, replyBytes } = this.#context;
    const encoding = sent.body.length > 0 && single(sent.headers["content-encoding"]);
    const share = bodiesInTransit.share();
    try {
      share.add(sent.body.length);
      if (encoding) this.reply = { ...sent, body: await decompress(sent.body, encoding, replyBytes, share) };
      else await nextTurn();
      const reply = this.reply!;
      return await largeReplies.run(reply.body.length, () =>
        runInTurns(readReply(version, this.operation, reply, envelopeOptions, this.hooks, this.openReply)),
      );
    } finally {
      share.release();
    }
  }

  #report(): void {
    this.milliseconds = performance.now() - this.#started;
    this.#context.observe?.(this);
  }
}

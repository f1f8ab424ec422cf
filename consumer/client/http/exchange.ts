// One HTTP request whose reply is read whole. This is the path of every getMarkup, so it has one timer and no stream.
import type { IncomingHttpHeaders } from "node:http";
import type { Dispatcher } from "undici";
import { BodyChunks } from "../../../src/body-chunks.js";
import { bodiesInTransit, type TooBusyError } from "../../../src/in-flight.js";
import { codeOf } from "../../../src/user-error.js";
import { CallError, timedOut } from "../call-error.js";
import type { QueuedRequest, RequestQueue } from "./request-queue.js";
import { networkError, displayUrl } from "./network-error.js";

export interface HttpRequest {
  url: URL;
  dispatcher: Dispatcher;
  options: Dispatcher.DispatchOptions;
  timeoutMs: number;
  maxBytes: number;
  /** The name of the setting that `maxBytes` comes from, for the error message. */
  limitName: string;
  /** Whether sending it twice does no harm. */
  repeatable: boolean;
  portlet: string | undefined;
}

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface ReplyListener {
  /** Called before the body arrives, so that cookies are kept even from a reply that then fails. */
  onHeaders?(headers: IncomingHttpHeaders): void;
  onReply(reply: HttpReply): void;
  onFailure(error: CallError): void;
}

/** A server may close an idle connection just as we use it again. */
function mayBeStaleConnection(error: Error): boolean {
  const code = codeOf(error);
  if (code === "UND_ERR_SOCKET") return Boolean((error as { socket?: { bytesRead?: number } }).socket?.bytesRead);
  return code === "ECONNRESET" || code === "EPIPE";
}

const expire = (exchange: Exchange): void => exchange.expire();

class Exchange implements Dispatcher.DispatchHandler, QueuedRequest {
  readonly portlet: string | undefined;
  readonly #queue: RequestQueue;
  readonly #request: HttpRequest;
  readonly #timer: NodeJS.Timeout;
  /** Cleared when it is given the outcome, so that it gets only one. */
  #listener: ReplyListener | undefined;
  #controller: Dispatcher.DispatchController | undefined;
  #holdsConnection = false;
  #repeated = false;
  #status = 0;
  #headers: IncomingHttpHeaders | undefined;
  readonly #chunks = new BodyChunks();
  readonly #share = bodiesInTransit.share();

  constructor(queue: RequestQueue, request: HttpRequest, listener: ReplyListener) {
    this.portlet = request.portlet;
    this.#queue = queue;
    this.#request = request;
    this.#listener = listener;
    // Node keeps one list of timers for each delay, so whole milliseconds keep the lists few.
    this.#timer = setTimeout(expire, Math.ceil(request.timeoutMs), this);
  }

  start(): void {
    this.#holdsConnection = true;
    this.#request.dispatcher.dispatch(this.#request.options, this);
  }

  expire(): void {
    const { url, timeoutMs } = this.#request;
    this.#queue.withdraw(this);
    this.fail(timedOut(displayUrl(url), timeoutMs, this.#controller !== undefined));
  }

  fail(error: CallError): void {
    const listener = this.#settle();
    this.#chunks.clear();
    this.#controller?.abort(error);
    listener?.onFailure(error);
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    if (this.#listener) this.#controller = controller;
    else controller.abort(new Error("the deadline passed before there was a connection"));
  }

  onResponseStart(_: Dispatcher.DispatchController, status: number, headers: IncomingHttpHeaders): void {
    if (status < 200) return;
    this.#status = status;
    this.#headers = headers;
    this.#listener?.onHeaders?.(headers);
    if (Number(headers["content-length"]) > this.#request.maxBytes) this.#refuseSize();
  }

  onResponseData(_: Dispatcher.DispatchController, chunk: Buffer): void {
    if (!this.#listener) return;
    if (this.#chunks.size + chunk.length > this.#request.maxBytes) return this.#refuseSize();
    try {
      this.#share.add(chunk.length);
      this.#chunks.add(chunk);
    } catch (error) {
      this.fail(noRoomForReply(error as TooBusyError));
    }
  }

  onResponseEnd(): void {
    const listener = this.#settle();
    this.#release();
    const body = this.#chunks.take();
    listener?.onReply({ status: this.#status, headers: this.#headers!, body });
  }

  onResponseError(_: Dispatcher.DispatchController, error: Error): void {
    const sent = this.#controller !== undefined;
    const unanswered = sent && this.#listener && this.#status === 0;
    if (unanswered && this.#request.repeatable && !this.#repeated && mayBeStaleConnection(error)) {
      this.#repeated = true;
      this.#controller = undefined;
      return this.start();
    }
    const listener = this.#settle();
    this.#release();
    listener?.onFailure(networkError(error, this.#request.url, sent));
  }

  #refuseSize(): void {
    const { url, maxBytes, limitName } = this.#request;
    const message = `the reply from ${displayUrl(url)} is larger than ${maxBytes} bytes (limits.${limitName})`;
    this.fail(new CallError("too-large", message, { mayHaveArrived: true, status: this.#status }));
  }

  #settle(): ReplyListener | undefined {
    const listener = this.#listener;
    this.#listener = undefined;
    clearTimeout(this.#timer);
    this.#share.release();
    return listener;
  }

  /** The connection counts as used until undici reports an end, which for a slow connect is after our deadline. */
  #release(): void {
    if (!this.#holdsConnection) return;
    this.#holdsConnection = false;
    this.#queue.release(this);
  }
}

export const noRoomForReply = ({ message }: TooBusyError): CallError =>
  new CallError("busy", message, { mayHaveArrived: true });

export const tooBusy = (url: URL): CallError =>
  new CallError("busy", `too many calls are waiting for ${url.origin} (limits.waitingCalls)`);

/** Sends a request. The listener hears exactly one outcome, by the deadline at the latest. */
export function exchange(queue: RequestQueue, request: HttpRequest, listener: ReplyListener): void {
  const queued = new Exchange(queue, request, listener);
  if (!queue.add(queued)) queued.fail(tooBusy(request.url));
}

/** A header that should come once. */
export const single = (value: string | string[] | undefined): string | undefined =>
  Array.isArray(value) ? value[0] : value;

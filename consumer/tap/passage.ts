// One request on its way to the producer, and its reply on the way back. Bytes go on as they come; reading is for later.
import type { ClientRequest, IncomingMessage, ServerResponse } from "node:http";
import { TLSSocket } from "node:tls";
import { codeOf, messageOf } from "../../src/user-error.js";
import { displayUrl, networkError } from "../client/http/network-error.js";
import type { Destination } from "./addresses.js";
import { Capture, type CaptureBudget } from "./capture.js";
import type { Detour } from "./detour.js";
import type { Exchange, Header, Message } from "./exchange.js";
import type { Upstream } from "./upstream.js";

/** What is about one connection, and would mislead on the next. */
const NOT_PASSED = /^(upgrade|http2-settings|proxy-connection|proxy-authorization|trailer)$/i;
const OF_THE_OLD_BODY = /^(content-(length|encoding|md5)|transfer-encoding|etag)$/i;

const pairsOf = ({ rawHeaders }: IncomingMessage): Header[] =>
  rawHeaders.flatMap((name, i): Header[] => (i % 2 ? [] : [[name, rawHeaders[i + 1]!]]));

const hasLength = ({ headers }: IncomingMessage): boolean =>
  "content-length" in headers || "transfer-encoding" in headers;

function passedHeaders(message: IncomingMessage): Header[] {
  const isChunked = "transfer-encoding" in message.headers;
  return pairsOf(message).filter(
    ([name, value]) =>
      !NOT_PASSED.test(name) &&
      !(isChunked && /^content-length$/i.test(name)) &&
      !(/^connection$/i.test(name) && /upgrade/i.test(value)),
  );
}

function headersForProducer(request: IncomingMessage, { host }: URL): Header[] {
  const headers = passedHeaders(request).map(([name, value]): Header => [name, /^host$/i.test(name) ? host : value]);
  if (!headers.some(([name]) => /^host$/i.test(name))) headers.unshift(["Host", host]);
  // Node would otherwise send the empty body in chunks.
  if (!hasLength(request) && /^P/.test(request.method!)) headers.push(["Content-Length", "0"]);
  return headers;
}

export interface Route {
  number: number;
  destination: Destination;
  detour: Detour;
  tapUrl: string;
}

export class Passage {
  readonly #startedAt = Date.now();
  readonly #headers: Header[];
  readonly #sent: Capture;
  readonly #received: Capture;
  #sentAt: number | undefined;
  #answeredAt: number | undefined;
  #outgoing: ClientRequest | undefined;
  #reply: IncomingMessage | undefined;
  #isConnected = false;
  /** Whether the reply is being collected, to have its addresses changed. */
  #isHeld = false;
  #failure: Exchange["failure"];

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly route: Route,
    budget: CaptureBudget,
  ) {
    this.#headers = headersForProducer(request, route.destination.url);
    this.#sent = new Capture(budget);
    this.#received = new Capture(budget);
  }

  get isUnanswered(): boolean {
    return !this.#reply;
  }

  start(upstream: Upstream): void {
    const { request, response } = this;
    request.on("data", (chunk: Buffer) => this.#sent.add(chunk)).on("end", () => (this.#sentAt = Date.now()));
    this.#guarded(() => {
      const outgoing = upstream.request(request.socket, this.route.destination, request.method!, this.#headers);
      this.#outgoing = outgoing;
      outgoing.on("socket", (socket) => {
        if (outgoing.reusedSocket || socket.bytesRead) this.#isConnected = true;
        else socket.once(socket instanceof TLSSocket ? "secureConnect" : "connect", () => (this.#isConnected = true));
      });
      outgoing.on("continue", () => request.httpVersion === "1.1" && response.writeContinue());
      outgoing.on("response", (reply) => this.#guarded(() => this.#onReply(reply)));
      outgoing.on("error", (error) => this.#onError(error));
      // A producer may answer and hang up before it has read the request, and the consumer must not be left writing.
      outgoing.on("close", () => request.unpipe(outgoing).resume());
      request.pipe(outgoing);
    });
  }

  /** Ends what is left of it, and says what passed. `isStopping` is true when the tap itself is the cause. */
  finish(isStopping: boolean): Exchange {
    const { request, route } = this;
    const reply = this.#reply;
    const endedAt = Date.now();
    if (!reply?.complete) {
      this.#failure ??= this.#whyUnfinished(isStopping, endedAt);
      this.#outgoing?.destroy();
    }
    const answeredAt = this.#answeredAt ?? endedAt;
    const seen = (message: IncomingMessage, rawHeaders: Header[], capture: Capture): Message => ({
      httpVersion: message.httpVersion,
      rawHeaders,
      headers: message.headers,
      body: capture.finish(message.complete && message.readableLength === 0),
    });
    return {
      number: route.number,
      method: request.method!,
      url: route.destination.url.href,
      tapUrl: route.tapUrl,
      document: route.destination.document,
      startedAt: this.#startedAt,
      sentAt: Math.min(this.#sentAt ?? answeredAt, answeredAt),
      answeredAt,
      endedAt,
      request: seen(request, this.#headers, this.#sent),
      reply: reply && {
        ...seen(reply, pairsOf(reply), this.#received),
        status: reply.statusCode!,
        statusText: reply.statusMessage ?? "",
      },
      failure: this.#failure,
      notices: route.detour.notices,
    };
  }

  #whyUnfinished(isStopping: boolean, now: number): Exchange["failure"] {
    const after = `after ${Math.round((now - this.#startedAt) / 1000)} s`;
    const place = displayUrl(this.route.destination.url);
    const waiting = this.#reply ? `the reply from ${place} was not complete` : `${place} had not answered`;
    if (isStopping) return { kind: "stopped", message: `${waiting} when the tap was stopped` };
    if (!this.request.complete && this.#isConnected)
      return { kind: "abandoned", message: "the consumer closed the connection before its request was complete" };
    return { kind: "timeout", message: `${waiting} when the consumer hung up, ${after}` };
  }

  #onReply(reply: IncomingMessage): void {
    const { request, response } = this;
    this.#reply = reply;
    this.#answeredAt = Date.now();
    this.#isHeld = request.method === "GET" && reply.statusCode === 200 && this.route.detour.mayBeDocument;
    reply.on("error", (error) => this.#onError(error));
    if (!this.#isHeld) this.#writeHead(reply);
    reply.on("data", (chunk: Buffer) => {
      if (this.#isHeld && !this.#received.fits(chunk)) {
        this.route.detour.unchanged("it is too large");
        this.#release(reply);
      }
      this.#received.add(chunk);
      if (!this.#isHeld && !response.writableEnded && !response.write(chunk)) reply.pause();
    });
    response.on("drain", () => reply.resume());
    reply.on("end", () => (this.#isHeld ? void this.#sendDocument(reply) : response.end()));
  }

  #writeHead(reply: IncomingMessage, newLength?: number): void {
    const { request, response, route } = this;
    const headers = passedHeaders(reply)
      .filter(([name]) => newLength === undefined || !OF_THE_OLD_BODY.test(name))
      .filter(([name]) => request.httpVersion === "1.1" || !/^(transfer-encoding|connection)$/i.test(name))
      .map(([name, value]): Header => [name, /^location$/i.test(name) ? route.detour.redirect(value) : value]);
    if (newLength !== undefined) headers.push(["Content-Length", String(newLength)]);
    // A reply that ends with its connection stays one, since old consumers cannot read chunks.
    else if (!hasLength(reply)) response.useChunkedEncodingByDefault = false;
    response.sendDate = false;
    response.writeHead(reply.statusCode!, reply.statusMessage, headers.flat());
    // This sends the headers at once, and as bytes. `flushHeaders` would send those that are not ASCII as UTF-8.
    response.write(Buffer.alloc(0));
  }

  /** Passes on what was held back, as it came. */
  #release(reply: IncomingMessage): void {
    this.#isHeld = false;
    this.#guarded(() => {
      this.#writeHead(reply);
      this.response.write(this.#received.peek());
    });
  }

  async #sendDocument(reply: IncomingMessage): Promise<void> {
    const { detour } = this.route;
    const changed = await detour
      .document(this.#received.peek(), reply.headers)
      .catch((error: unknown) => detour.unchanged(messageOf(error)));
    if (changed) this.#guarded(() => (this.#writeHead(reply, changed.length), this.response.write(changed)));
    else this.#release(reply);
    this.response.end();
  }

  #onError(error: Error): void {
    if (this.#failure || this.#reply?.complete) return;
    const { url } = this.route.destination;
    const code = codeOf(error);
    const isGarbled = code?.startsWith("HPE_") && code !== "HPE_INVALID_EOF_STATE";
    const { kind, message } = isGarbled
      ? { kind: "unreadable" as const, message: `${displayUrl(url)} does not speak HTTP: ${error.message}` }
      : networkError(error, url, this.#isConnected);
    this.#failure = { kind, message, code };
    if (!this.#reply && kind !== "cut-short") return this.#answerItself(message);
    // The consumer meets what it would have met without the tap: a connection that ends too soon.
    if (this.#isHeld) this.#release(this.#reply!);
    this.request.socket.destroySoon();
  }

  /** Node throws rather than write a header or a status that HTTP forbids. */
  #guarded(step: () => unknown): void {
    try {
      step();
    } catch (error) {
      this.#failure ??= { kind: "not-http", message: `this is not HTTP that can be passed on: ${messageOf(error)}` };
      this.#answerItself(this.#failure.message);
      this.#outgoing?.destroy();
    }
  }

  #answerItself(message: string): void {
    if (this.response.headersSent) return void this.response.destroy();
    this.response.writeHead(502, "Bad Gateway", { "Content-Type": "text/plain; charset=utf-8" });
    this.response.end(`wsrp tap: ${message}\n`);
  }
}

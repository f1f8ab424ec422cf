// The server that the consumer talks to.
import { createServer, get, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { Duplex } from "node:stream";
import { finished } from "node:stream/promises";
import { requestBase } from "../../src/request-origin.js";
import { requestTarget } from "../../src/request-target.js";
import { codeOf } from "../../src/user-error.js";
import type { Addresses } from "./addresses.js";
import { CaptureBudget } from "./capture.js";
import { Detour } from "./detour.js";
import type { Exchange } from "./exchange.js";
import { Passage } from "./passage.js";
import { LARGEST_HEADERS, type Upstream } from "./upstream.js";

const MOST_CONNECTIONS = 512;
const MOST_PIPELINED = 16;
const MOST_REDIRECTS = 5;
const PATIENCE_MS = 10_000;

export interface RelayListener {
  onExchange(exchange: Exchange): void;
  /** Told in a sentence of a call that is kept waiting, or of one that could not be passed on. */
  onRemark(remark: string): void;
}

export class Relay {
  readonly server: Server;
  readonly #budget = new CaptureBudget();
  /** For each connection, the means to end each of its calls. */
  readonly #open = new Map<Duplex, Set<(isStopping: boolean) => void>>();
  #count = 0;

  constructor(
    private readonly addresses: Addresses,
    private readonly upstream: Upstream,
    private readonly listener: RelayListener,
  ) {
    const pass = (request: IncomingMessage, response: ServerResponse): void => this.#pass(request, response);
    // The deadlines are those of the two peers.
    const timeouts = { requestTimeout: 0, keepAliveTimeout: 0, headersTimeout: 0 };
    const leniency = { maxHeaderSize: LARGEST_HEADERS, insecureHTTPParser: true, requireHostHeader: false };
    this.server = createServer({ ...timeouts, ...leniency }, pass);
    this.server.maxConnections = MOST_CONNECTIONS;
    this.server.maxHeadersCount = 0;
    this.server.on("checkContinue", pass).on("checkExpectation", pass);
    this.server.on("clientError", (error, connection) => this.#refuse(error, connection));
    this.server.on("drop", () => listener.onRemark(`A connection was refused: ${MOST_CONNECTIONS} are open.`));
    this.server.on("connection", (connection) => {
      const calls = new Set<(isStopping: boolean) => void>();
      this.#open.set(connection, calls);
      connection.on("close", () => {
        this.#open.delete(connection);
        for (const end of calls) end(false);
      });
    });
  }

  /**
   * Asks for the WSDL as a consumer would, so that a wrong address shows at once, and so that the ports and the policy
   * are known even if the consumer has a copy. Whatever goes wrong is in the exchange.
   */
  async readWsdl(tapUrl: string): Promise<void> {
    const options = { agent: false, headers: { "User-Agent": "wsrp-tap" }, signal: AbortSignal.timeout(PATIENCE_MS) };
    let url = new URL(this.addresses.through(this.addresses.wsdl, tapUrl)!);
    try {
      for (let left = MOST_REDIRECTS; left >= 0 && url.origin === new URL(tapUrl).origin; left--) {
        const reply = await new Promise<IncomingMessage>((resolve, reject) =>
          get(url, options, resolve).on("error", reject),
        );
        await finished(reply.resume());
        if (!reply.headers.location) return;
        url = new URL(reply.headers.location, url);
      }
    } catch {
      // The listener has been told.
    }
  }

  /** The listener is told of the calls in flight, which are cut off. */
  stop(): void {
    for (const calls of this.#open.values()) for (const end of calls) end(true);
    this.server.close();
    this.server.closeAllConnections();
  }

  #pass(request: IncomingMessage, response: ServerResponse): void {
    const calls = this.#open.get(request.socket);
    if (!calls || calls.size >= MOST_PIPELINED) return void request.socket.destroy();
    const destination = this.addresses.destinationOf(requestTarget(request));
    if (!destination) {
      const remark = "A call came for an address that the WSDL has not named. Have the consumer read the WSDL again.";
      this.listener.onRemark(remark);
      return void response.writeHead(404, { "Content-Type": "text/plain" }).end(`wsrp tap: ${remark}\n`);
    }
    const number = ++this.#count;
    const tapUrl = requestBase(request, true);
    const detour = new Detour(this.addresses, destination, tapUrl, request.headers);
    const passage = new Passage(request, response, { number, destination, detour, tapUrl }, this.#budget);
    const timer = setTimeout(() => {
      if (passage.isUnanswered) this.listener.onRemark(`Call ${number} has had no reply for ${PATIENCE_MS / 1000} s.`);
    }, PATIENCE_MS);
    const end = (isStopping: boolean): void => {
      clearTimeout(timer);
      if (calls.delete(end)) this.listener.onExchange(passage.finish(isStopping));
    };
    calls.add(end);
    response.on("close", () => end(false));
    passage.start(this.upstream);
  }

  #refuse(error: Error & { rawPacket?: Buffer }, connection: Duplex): void {
    if (!codeOf(error)?.startsWith("HPE_") || this.#open.get(connection)?.size || !connection.writable)
      return void connection.destroy();
    const isTls = error.rawPacket?.[0] === 0x16;
    this.listener.onRemark(
      isTls
        ? "Something tried https. The tap speaks plain http, so give the consumer the URL as it is printed."
        : `Something sent what is not HTTP: ${error.message}`,
    );
    connection.end("HTTP/1.1 400 Bad Request\r\nConnection: close\r\n\r\n", () => connection.destroy());
  }
}

// One HTTP request whose reply is passed on as it arrives.
import type { IncomingHttpHeaders } from "node:http";
import type { Readable } from "node:stream";
import { timedOut } from "../call-error.js";
import { joinCookies, type CookieJar } from "../cookie-jar.js";
import { tooBusy } from "./exchange.js";
import { networkError, displayUrl } from "./network-error.js";
import { USER_AGENT, type Network } from "./network.js";

export interface StreamRequest {
  method?: string;
  /** What to pass on from the browser. Its cookies and credentials are dropped here too. */
  headers?: Record<string, string | string[] | undefined>;
  body?: Buffer;
  /** For the reply to begin, and for each pause in its body. */
  timeoutMs?: number;
  traceparent?: string;
  /** The browser's cookies that the operator forwards, as a header. Only the producer's own origins get them. */
  browserCookies?: string | undefined;
}

export interface StreamReply {
  status: number;
  /** Without `set-cookie`. */
  headers: IncomingHttpHeaders;
  /** Still compressed, if it came so. Read it to its end, or destroy it. */
  body: Readable;
}

const NEVER_PASSED =
  /^(cookie|(proxy-)?authorization|host|connection|keep-alive|transfer-encoding|content-length|upgrade|expect|te)$/i;

/** Redirects are returned, not followed. `isOwn` says whether the address may have the producer's credentials. */
export function fetchStream(
  network: Network,
  url: URL,
  request: StreamRequest,
  isOwn: boolean,
  cookies?: CookieJar,
): Promise<StreamReply> {
  const { method = "GET", body, timeoutMs = network.settings.timeoutSeconds * 1000 } = request;
  const { dispatcher, authorization } = network.route(isOwn);
  const passed = Object.entries(request.headers ?? {}).filter(
    ([name, value]) => value !== undefined && !NEVER_PASSED.test(name),
  );
  const headers = {
    "user-agent": USER_AGENT,
    ...Object.fromEntries(passed.map(([name, value]) => [name.toLowerCase(), value])),
    authorization,
    cookie: joinCookies(isOwn ? request.browserCookies : undefined, cookies?.headerFor(url)),
    traceparent: isOwn ? request.traceparent : undefined,
  };
  const queue = network.resources;
  const cancel = new AbortController();

  return new Promise((resolve, reject) => {
    const expire = (ms: number): void => {
      const error = timedOut(displayUrl(url), ms, !queue.withdraw(queued));
      cancel.abort(error);
      reject(error);
    };
    let timer = setTimeout(expire, Math.ceil(timeoutMs), timeoutMs);
    const release = (): void => {
      clearTimeout(timer);
      queue.release(queued);
    };
    const send = async (): Promise<StreamReply> => {
      const target = { origin: url.origin, path: url.pathname + url.search };
      const reply = await dispatcher.request({
        ...target,
        method,
        headers,
        body,
        signal: cancel.signal,
        bodyTimeout: Math.ceil(timeoutMs),
      });
      const wholeMs = network.settings.limits.resourceSeconds * 1000;
      clearTimeout(timer);
      timer = setTimeout(expire, Math.ceil(wholeMs), wholeMs).unref();
      // Destroying an unread body raises an error that nobody else need hear.
      reply.body.on("error", () => {}).once("close", release);
      const { "set-cookie": setCookie, ...rest } = reply.headers;
      if (setCookie) cookies?.receive(url, setCookie);
      return { status: reply.statusCode, headers: rest, body: reply.body };
    };
    const fail = (error: unknown): void => {
      release();
      const { syscall } = ((error as AggregateError).errors?.[0] ?? error) as NodeJS.ErrnoException;
      reject(networkError(error, url, syscall !== "connect" && syscall !== "getaddrinfo"));
    };
    const queued = { portlet: undefined, start: () => void send().then(resolve, fail) };
    if (queue.add(queued)) return;
    clearTimeout(timer);
    reject(tooBusy(url));
  });
}

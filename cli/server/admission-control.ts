// What stands ahead of every service: health checks, load shedding, and the count of requests in progress.
import type { IncomingMessage, ServerResponse } from "node:http";
import { traceOf } from "../../src/observe/trace.js";
import { pathPrefixOf } from "../../src/request-origin.js";
import type { Host, Service } from "../../src/service.js";
import { storeOutage } from "../../src/store/failures.js";
import type { ServerSettings } from "../config/server-settings.js";
import { InProgress } from "./in-progress.js";

function answer(response: ServerResponse, status: number, text: string, headers = {}): void {
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store", ...headers });
  response.end(`${text}\n`);
}

const pathOf = (url = ""): string => (url.includes("?") ? url.slice(0, url.indexOf("?")) : url);

export class AdmissionControl {
  readonly #service: Service;
  readonly #host: Host;
  readonly #maxRequests: number;
  readonly #checks = new Map<string, "live" | "ready">();
  readonly #observe: ((request: IncomingMessage, response: ServerResponse) => void) | undefined;
  readonly #countShed: () => void;
  readonly #inProgress = new InProgress();
  #readiness: Promise<string | undefined> | undefined;
  #stopping = false;

  constructor(service: Service, host: Host, settings: ServerSettings) {
    this.#service = service;
    this.#host = host;
    this.#maxRequests = settings.server.maxRequests;
    for (const prefix of ["", pathPrefixOf(host.publicUrl)]) {
      this.#checks.set(`${prefix}/healthz`, "live").set(`${prefix}/readyz`, "ready");
    }
    const { metrics, log } = host;
    metrics.gauge("wsrp_http_requests_in_progress", "Requests in progress", () => this.#inProgress.size);
    this.#countShed = metrics.counter("wsrp_http_requests_shed_total", "Requests refused under overload", []);
    const time = metrics.timing("wsrp_http_request_seconds", "Time to answer a request", ["status"]);
    if (settings.metrics || settings.log.level === "debug") {
      this.#observe = (request, response) => {
        const started = performance.now();
        // The first segment alone: the rest of a URL may hold page state or a one-time link.
        const path = /^\/[^/?]*/.exec(request.url ?? "")?.[0];
        response.on("close", () => {
          const [ms, status] = [performance.now() - started, response.statusCode];
          time(ms / 1000, String(status));
          log.debug(
            { requestId: traceOf(request).requestId, method: request.method, path, status, ms: Math.round(ms) },
            "request",
          );
        });
      };
    }
  }

  readonly listener = (request: IncomingMessage, response: ServerResponse): void => {
    const check = request.method === "POST" ? undefined : this.#checks.get(pathOf(request.url));
    if (this.#stopping) response.shouldKeepAlive = false;
    if (check === "live") return answer(response, 200, "ok");
    if (this.#stopping) return answer(response, 503, "The server is stopping.", { "retry-after": "1" });
    if (check === "ready") return void this.#answerReadiness(response);
    if (this.#inProgress.size >= this.#maxRequests) {
      this.#countShed();
      return answer(response, 503, "The server is too busy. Try again in a moment.", { "retry-after": "1" });
    }
    this.#inProgress.add(response);
    this.#observe?.(request, response);
    try {
      this.#service.listener(request, response);
    } catch (error) {
      this.#host.log.error({ requestId: traceOf(request).requestId, err: error }, "a request failed");
      if (response.headersSent) response.destroy();
      else answer(response, 500, "The request failed. The server's log has the cause.");
    }
  };

  /** Refuses new requests, and resolves when those in progress have ended. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.#stopping = true;
      this.#inProgress.onEmpty = resolve;
      for (const response of this.#inProgress.responses) response.shouldKeepAlive = false;
      if (this.#inProgress.size === 0) resolve();
    });
  }

  /** Checks that arrive together share one query. */
  async #answerReadiness(response: ServerResponse): Promise<void> {
    this.#readiness ??= this.#host.store
      .ping()
      .then(
        () => undefined,
        (error: unknown) => storeOutage(error) ?? "the database does not answer",
      )
      .finally(() => (this.#readiness = undefined));
    const problem = await this.#readiness;
    answer(response, problem ? 503 : 200, problem ?? "ready");
  }
}

// The tap's connections to the producer. It uses Node's own client, which sends headers in their order and spelling.
import http, { type ClientRequest } from "node:http";
import https from "node:https";
import type { Duplex } from "node:stream";
import tls from "node:tls";
import { urlToHttpOptions } from "node:url";
import { identityOf, proxyOf, trustOf } from "../client/http/network.js";
import type { ClientSettings } from "../client/settings.js";
import type { Destination } from "./addresses.js";
import type { Header } from "./exchange.js";

/** Kerberos tickets and SAML cookies are large. */
export const LARGEST_HEADERS = 128 * 1024;

const clientFor = ({ protocol }: URL): typeof http | typeof https => (protocol === "https:" ? https : http);

function serverOf(url: URL): http.RequestOptions {
  const { hostname, port } = urlToHttpOptions(url);
  return { hostname, port };
}

export class Upstream {
  readonly #trust: tls.SecureContext;
  readonly #identity: tls.SecureContext;
  readonly #proxy: { url: URL; headers: Header[] } | undefined;
  /** NTLM and Negotiate sign a connection in, so each of the consumer's has its own to the producer. */
  readonly #agents = new WeakMap<Duplex, Map<string, http.Agent>>();

  constructor(settings: ClientSettings, baseFolder: string) {
    const trust = trustOf(settings, baseFolder);
    this.#trust = tls.createSecureContext(trust);
    this.#identity = tls.createSecureContext({ ...trust, ...identityOf(settings, baseFolder) });
    if (!settings.proxy) return;
    const { origin, authorization } = proxyOf(settings.proxy);
    this.#proxy = { url: new URL(origin), headers: authorization ? [["Proxy-Authorization", authorization]] : [] };
  }

  /** Starts a request on behalf of the consumer's `connection`. */
  request(connection: Duplex, { url, target, isOwn }: Destination, method: string, headers: Header[]): ClientRequest {
    // Most proxies allow CONNECT only to port 443, so plain HTTP is not tunnelled.
    const proxy = url.protocol === "http:" ? this.#proxy : undefined;
    const server = proxy?.url ?? url;
    const request = clientFor(server).request({
      ...serverOf(server),
      method,
      path: proxy ? url.origin + target : target,
      headers: [...headers, ...(proxy?.headers ?? [])].flat(),
      agent: this.#agentFor(connection, server, isOwn && !proxy),
      maxHeaderSize: LARGEST_HEADERS,
      // What the consumer makes of untidy HTTP is for the consumer to show.
      insecureHTTPParser: true,
    });
    request.maxHeadersCount = 0;
    return request;
  }

  #agentFor(connection: Duplex, server: URL, isOwn: boolean): http.Agent {
    const agents = this.#agents.get(connection) ?? new Map<string, http.Agent>();
    if (agents.size === 0) {
      this.#agents.set(connection, agents);
      connection.once("close", () => agents.forEach((agent) => agent.destroy()));
    }
    let agent = agents.get(server.origin);
    if (agent) return agent;
    const secureContext = isOwn ? this.#identity : this.#trust;
    agent = new (clientFor(server).Agent)({ keepAlive: true, maxSockets: 1, secureContext });
    if (this.#proxy && server !== this.#proxy.url) {
      agent.createConnection = (options, done) => void this.#tunnel(connection, server, options, done!);
    }
    agents.set(server.origin, agent);
    return agent;
  }

  #tunnel(connection: Duplex, to: URL, options: object, done: (error: Error | null, socket: Duplex) => void): void {
    const { url, headers } = this.#proxy!;
    const path = `${to.hostname}:${to.port || 443}`;
    const request = clientFor(url).request({
      ...serverOf(url),
      method: "CONNECT",
      path,
      headers: [["Host", path], ...headers].flat(),
      agent: new (clientFor(url).Agent)({ secureContext: this.#trust }),
    });
    const abandon = (): void => void request.destroy();
    connection.once("close", abandon);
    request.on("close", () => connection.off("close", abandon));
    request.on("error", (error) => done(error, undefined!));
    request.on("connect", ({ statusCode }, socket) => {
      if (statusCode === 200) return done(null, tls.connect({ ...options, socket }));
      socket.destroy();
      done(new Error(`the outgoing proxy answered HTTP ${statusCode}`), undefined!);
    });
    request.end();
  }
}

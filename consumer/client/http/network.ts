import { readFileSync } from "node:fs";
import tls from "node:tls";
import { Agent, Pool, ProxyAgent, type Dispatcher } from "undici";
import type { ClientSettings } from "../settings.js";
import { RequestQueue } from "./request-queue.js";
import { readCertificates, readIdentity } from "../../../src/ws-security/keys/pem.js";
import { tolerantPools } from "./unasked-continue.js";

export const USER_AGENT = "wsrp-portal";

const basicHeader = (user: string, password: string): string =>
  `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;

/** The connection pool and the Authorization header for a request. */
export interface Route {
  dispatcher: Dispatcher;
  authorization: string | undefined;
}

/** What Node trusts when no CA is named. Before 22.15 it can list only its own roots, without the operator's. */
function usualAuthorities(): readonly string[] {
  const listed = (tls as { getCACertificates?(): string[] }).getCACertificates?.();
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  if (listed || !extra) return listed ?? tls.rootCertificates;
  try {
    return [...tls.rootCertificates, readFileSync(extra, "utf8")];
  } catch {
    return tls.rootCertificates; // Node has warned of that file at its start.
  }
}

export function trustOf({ tls: given }: ClientSettings, baseFolder: string): tls.SecureContextOptions {
  if (!given?.ca) return {};
  return {
    // Naming a CA replaces the usual ones, which a proxy or a resource host may still need.
    ca: [...usualAuthorities(), ...readCertificates(given.ca, "tls.ca", baseFolder).map(String)],
    // As in Java's trust stores, the issuing CA is enough without its root.
    allowPartialTrustChain: true,
  };
}

export function identityOf({ tls: given }: ClientSettings, baseFolder: string): tls.SecureContextOptions {
  if (!given?.certificate || !given.key) return {};
  const { chain, key } = readIdentity({ ...given, certificate: given.certificate, key: given.key }, "tls", baseFolder);
  return { cert: chain.join(""), key: key.export({ type: "pkcs8", format: "pem" }) };
}

/** All connections share one TLS context, because making one parses every trusted certificate. */
const connectorFor = (options: tls.SecureContextOptions, timeout: number): object =>
  options.ca || options.cert ? { secureContext: tls.createSecureContext(options), timeout } : { timeout };

/** Takes the user and password out of an outgoing proxy's URL. */
export function proxyOf(url: string): { origin: string; authorization: string | undefined } {
  const { origin, username, password } = new URL(url);
  const unescape = (text: string): string =>
    new URLSearchParams(`v=${text.replace(/[+&]/g, encodeURIComponent)}`).get("v")!;
  return { origin, authorization: username ? basicHeader(unescape(username), unescape(password)) : undefined };
}

function createDispatcher(settings: ClientSettings, trust: tls.SecureContextOptions, identity = {}): Dispatcher {
  const timeout = Math.ceil(settings.timeoutSeconds * 1000);
  const connect = connectorFor({ ...trust, ...identity }, timeout);
  const pooling = {
    connections: settings.limits.connections + settings.limits.resourceConnections,
    // undici's timeouts measure only silence, so they are off. Each call has a deadline on the whole instead.
    headersTimeout: 0,
    bodyTimeout: 0,
  };
  const poolFor = tolerantPools();
  if (!settings.proxy) return new Agent({ ...pooling, connect, factory: poolFor });
  const { origin, authorization } = proxyOf(settings.proxy);
  return new ProxyAgent({
    ...pooling,
    uri: origin,
    token: authorization,
    // Most proxies allow CONNECT only to port 443, so plain HTTP is not tunnelled.
    proxyTunnel: false,
    requestTls: connect,
    proxyTls: connectorFor(trust, timeout),
    factory: (target, options) => poolFor(target, { ...options, ...pooling }),
    clientFactory: (target, options) => new Pool(target, { ...options, headersTimeout: timeout }),
  });
}

/** The connections to one producer, and the credentials that go to its own origins and to no others. */
export class Network {
  readonly settings: ClientSettings;
  readonly calls: RequestQueue;
  /** Resources have a queue of their own, so that long downloads cannot hold up markup. */
  readonly resources: RequestQueue;
  readonly #own: Route;
  readonly #foreign: Route;

  constructor(settings: ClientSettings, baseFolder: string) {
    const { basic, limits } = settings;
    this.settings = settings;
    this.calls = new RequestQueue(limits.connections, limits.waitingCalls);
    this.resources = new RequestQueue(limits.resourceConnections, limits.waitingCalls);
    const [trust, identity] = [trustOf(settings, baseFolder), identityOf(settings, baseFolder)];
    const plain = createDispatcher(settings, trust);
    this.#foreign = { dispatcher: plain, authorization: undefined };
    this.#own = {
      dispatcher: identity.cert ? createDispatcher(settings, trust, identity) : plain,
      authorization: basic && basicHeader(basic.username, basic.password),
    };
  }

  route(isOwn: boolean): Route {
    return isOwn ? this.#own : this.#foreign;
  }

  /** Ends the calls in flight too. */
  async close(): Promise<void> {
    const dispatchers = new Set([this.#own.dispatcher, this.#foreign.dispatcher]);
    await Promise.all([...dispatchers].map((dispatcher) => dispatcher.destroy()));
  }
}

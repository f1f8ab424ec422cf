// The settings that a producer and a portal share: where to listen, where to store, and what to report.
import { z } from "zod";
import { bytes, count, flag, httpUrl, port, seconds, secret } from "../../src/settings/fields.js";

export type ServerKind = "producer" | "portal";

export const DEFAULT_PORTS: Record<ServerKind, number> = { portal: 3000, producer: 3001 };

export const defaultDataFolder = (kind: ServerKind | "demo"): string => `.wsrp/${kind}`;

const text = z.string().trim().min(1, "expected some text");

const publicUrl = httpUrl
  .refine((url) => !/[?#@]/.test(url), "expected a URL with no query, fragment or user name")
  .transform((url) => new URL(url).href.replace(/\/+$/, ""));

export const serverLimits = z.strictObject({
  maxConnections: count.default(10_000).describe("Open connections. Further ones are closed at once."),
  maxRequests: count.default(2000).describe("Requests in progress. Further ones get 503 with Retry-After."),
  maxHeaderBytes: bytes.default(64 * 1024).describe("A request's URL and headers. More gets 431."),
  headersSeconds: seconds.default(20).describe("Time to send a request's headers. A slower sender gets 408."),
  requestSeconds: seconds.default(300).describe("Time to send a whole request. A slower sender gets 408."),
  stalledSeconds: seconds
    .default(600)
    .describe("Time that a request may pass with no byte moving, as when a client stops reading."),
  keepAliveSeconds: seconds.default(65).describe("Time that an idle connection is kept. Set it above your balancer's."),
  shutdownSeconds: seconds.default(25).describe("Time from SIGTERM to exit, whatever is still in progress."),
});

export const serverShape = {
  $schema: z.string().optional().describe("For editors: the JSON Schema of this file."),
  port: port.optional().describe("The port to listen on; 0 takes a free one. 3000 for a portal, 3001 for a producer."),
  host: text.default("127.0.0.1").describe("The address to listen on."),
  publicUrl: publicUrl.optional().describe("The URL by which others reach this server, with any path prefix."),
  trustProxy: flag.default(false).describe("Believe X-Forwarded-* headers. Only for a server behind a reverse proxy."),
  data: text.optional().describe("The folder for the SQLite store. The default is .wsrp/producer or .wsrp/portal."),
  database: secret.optional().describe("A postgres:// URL, in place of a data folder."),
  secretKey: secret.optional().describe("Encrypts stored credentials. A data folder makes its own."),
  tls: z
    .strictObject({
      certificate: text.describe("The PEM file with the certificate and its chain."),
      key: text.describe("The PEM file with the private key."),
      passphrase: secret.optional().describe("The key's passphrase."),
      ca: text.optional().describe("A PEM file of authorities. With it, clients are asked for a certificate."),
    })
    .optional()
    .describe("Serve HTTPS."),
  log: z
    .strictObject({
      level: z.enum(["debug", "info", "warn", "error", "silent"]).default("info").describe("debug logs each request."),
      format: z.enum(["json", "pretty"]).optional().describe("The default is pretty on a terminal, else json."),
    })
    .prefault({})
    .describe("The log, on standard error."),
  metrics: z
    .strictObject({
      port: port.describe("The port that serves /metrics."),
      host: text.default("127.0.0.1").describe("The address that it listens on."),
    })
    .optional()
    .describe("Serve Prometheus metrics, on a port of their own."),
  server: serverLimits.prefault({}).describe("Limits of the HTTP server."),
};

export const serverSettings = z.strictObject(serverShape);
export type ServerSettings = z.output<typeof serverSettings>;

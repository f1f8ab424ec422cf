import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type RequestListener, type Server, type ServerOptions } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { requestTarget } from "../../src/request-target.js";
import { codeOf, messageOf, UserError } from "../../src/user-error.js";
import type { ServerSettings } from "../config/server-settings.js";

export interface Address {
  url: string;
  loopbackOnly: boolean;
}

export class PortInUseError extends UserError {}

/** OpenSSL's trust settings, in DER: trusted for client authentication. */
const TRUSTED_FOR_CLIENTS = Buffer.from("300c300a06082b06010505070302", "hex");

/** Makes an issuing CA enough without its root. Node's option for that, `allowPartialTrustChain`, misses servers. */
function asTrustAnchors(pem: Buffer): string {
  return pem.toString().replace(/-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/g, (_, body: string) => {
    const marked = Buffer.concat([Buffer.from(body, "base64"), TRUSTED_FOR_CLIENTS]).toString("base64");
    return `-----BEGIN TRUSTED CERTIFICATE-----\n${marked.match(/.{1,64}/g)!.join("\n")}\n-----END TRUSTED CERTIFICATE-----`;
  });
}

/** An HTTP or HTTPS server with the limits that the settings give. */
export function createHttpServer(
  { server: limits, tls }: ServerSettings,
  baseFolder: string,
  listener: RequestListener,
): Server {
  const requestTimeout = Math.ceil(limits.requestSeconds * 1000);
  const headersTimeout = Math.min(Math.ceil(limits.headersSeconds * 1000), requestTimeout);
  const options: ServerOptions = {
    maxHeaderSize: limits.maxHeaderBytes,
    headersTimeout,
    requestTimeout,
    keepAliveTimeout: Math.ceil(limits.keepAliveSeconds * 1000),
    // Node looks for slow senders only this often, by default every 30 s.
    connectionsCheckingInterval: Math.min(1000, headersTimeout),
  };
  const serve: RequestListener = (request, response) => {
    request.url = requestTarget(request);
    listener(request, response);
  };
  let server: Server;
  if (!tls) server = createServer(options, serve);
  else {
    try {
      const read = (file: string): Buffer => readFileSync(resolve(baseFolder, file));
      // A client without a certificate may still read the WSDL; the producer decides what else it may do.
      const clients = tls.ca ? { ca: asTrustAnchors(read(tls.ca)), requestCert: true, rejectUnauthorized: false } : {};
      const own = { cert: read(tls.certificate), key: read(tls.key), passphrase: tls.passphrase };
      server = createSecureServer({ ...options, ...own, ...clients, handshakeTimeout: headersTimeout }, serve);
    } catch (error) {
      throw new UserError(`tls: cannot use the certificate and key: ${messageOf(error)}`);
    }
  }
  server.maxConnections = limits.maxConnections;
  server.timeout = Math.ceil(limits.stalledSeconds * 1000);
  return server;
}

function explain(error: unknown, host: string, port: number, setting: string): UserError {
  switch (codeOf(error)) {
    case "EADDRINUSE":
      return new PortInUseError(
        `port ${port} on ${host} is already in use; stop what uses it, or choose another with ${setting}`,
      );
    case "EACCES":
      return new UserError(`there is no permission to listen on port ${port}; choose one above 1023 with ${setting}`);
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
      return new UserError(`cannot listen on ${host}: it is not an address of this machine`);
    default:
      return new UserError(`cannot listen on ${host}:${port}: ${messageOf(error)}`);
  }
}

/** `setting` names, for an error message, how the port is chosen. */
export async function listen(server: Server, host: string, port: number, setting: string): Promise<Address> {
  try {
    await once(server.listen({ host, port, backlog: 4096 }), "listening");
  } catch (error) {
    throw explain(error, host, port, setting);
  }
  const { address, port: bound } = server.address() as AddressInfo;
  const name = address === "0.0.0.0" || address === "::" ? "127.0.0.1" : host.includes(":") ? `[${host}]` : host;
  const scheme = "setSecureContext" in server ? "https" : "http";
  return { url: `${scheme}://${name}:${bound}`, loopbackOnly: /^(127\.|::1$|::ffff:127\.)/.test(address) };
}

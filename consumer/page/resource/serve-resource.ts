// A resource: check its signature and where the request comes from, connect its window, fetch it, send it on.
import type { ServerResponse } from "node:http";
import type { Log } from "../../../src/observe/log.js";
import { usesGetResource } from "../markup/index.js";
import { PageError } from "../model/index.js";
import { windowOf, type PageRequest } from "../request/index.js";
import { isForResource, sameSignature, type Signer } from "../url/index.js";
import { causeOf, reasonOf, type WindowConnector } from "../window/index.js";
import type { ResourceOperation } from "./by-operation.js";
import type { ResourceProxy } from "./by-proxy.js";
import { isRead } from "./headers.js";
import { upstreamOf } from "./upstream.js";

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"];

/** A resource's URL is the same for all visitors, so that it can be cached, and has no token to show who sent it. */
function isForged({ http, options, host }: PageRequest): boolean {
  const { headers } = http;
  if (isRead(http) || options.crossOrigin || options.sessionId) return false;
  const site = headers["sec-fetch-site"];
  if (site) return site !== "same-origin" && site !== "none";
  const hosts = [host, headers.host, headers["x-forwarded-host"]];
  return headers.origin !== undefined && !hosts.includes(URL.parse(headers.origin)?.host ?? "");
}

export class ResourceServer {
  constructor(
    private readonly signer: Signer,
    private readonly connector: WindowConnector,
    private readonly byOperation: ResourceOperation,
    private readonly byProxy: ResourceProxy,
    private readonly log: Log,
  ) {}

  async serve(request: PageRequest, response: ServerResponse): Promise<void> {
    const { command } = request;
    if (!isForResource(command)) throw new Error("this visit is not for a resource");
    const placed = windowOf(request, command.windowId);
    if (
      command.kind === "resource" &&
      !sameSignature(command.signature, this.signer.resource(placed, command.signed))
    ) {
      throw new PageError(403, "This resource's address has been altered, or is out of date.");
    }
    if (!METHODS.includes(request.http.method!)) throw new PageError(405, "A resource does not take this method.");
    if (isForged(request)) throw new PageError(403, "Another site may not send data to this resource.");
    try {
      const window = await this.connector.connect(request, placed);
      if (command.kind === "fragment") return await this.byOperation.serveFragment(request, window, command, response);
      if (usesGetResource(command, window.connection))
        return await this.byOperation.serve(request, window, command, response);
      if (!command.url) throw new PageError(404, "The portlet gave this resource no address.");
      const address = typeof command.url === "string" ? command.url : this.signer.unseal(command.url);
      const upstream = upstreamOf(address, command, isRead(request.http), window);
      await this.byProxy.serve(request, window, upstream, command.requiresRewrite, response);
    } catch (error) {
      const fields = { requestId: request.trace.requestId, window: placed.key, cause: causeOf(error) };
      this.log.warn(fields, "a resource was not served");
      if (error instanceof PageError) throw error;
      if (reasonOf(error) === "timeout") throw new PageError(504, "The producer did not send this resource in time.");
      throw new PageError(502, "The producer could not supply this resource.");
    }
  }
}

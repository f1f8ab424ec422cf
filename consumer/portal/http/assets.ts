// Stylesheets, scripts and images, served from memory under /assets.
import { createHash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { gzipSync } from "node:zlib";
import { acceptsGzip, isCompressible } from "../../../src/compression.js";

interface Asset {
  type: string;
  body: Buffer;
  version: string;
  gzipped?: Buffer;
}

export const CSS = "text/css; charset=utf-8";
export const SCRIPT = "text/javascript; charset=utf-8";

/** An SVG image that is opened by itself is a document, which could otherwise run script as the portal. */
const IMAGE_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";

export class Assets {
  readonly #assets = new Map<string, Asset>();

  add(name: string, type: string, content: string | Buffer): void {
    const body = Buffer.from(content);
    this.#assets.set(name, { type, body, version: createHash("sha256").update(body).digest("hex").slice(0, 12) });
  }

  has(name: string): boolean {
    return this.#assets.has(name);
  }

  /** The path below the portal's prefix. It changes with the content, so browsers may keep it for ever. */
  path(name: string): string {
    const asset = this.#assets.get(name);
    if (!asset) throw new Error(`there is no asset named ${name}`);
    return `/assets/${name}?v=${asset.version}`;
  }

  /** Answers a GET or HEAD for an asset, and says whether it did. */
  serve(name: string, request: IncomingMessage, response: ServerResponse): boolean {
    const asset = this.#assets.get(name);
    if (!asset || (request.method !== "GET" && request.method !== "HEAD")) return false;
    const headers = {
      etag: `W/"${asset.version}"`,
      vary: "Accept-Encoding",
      "cache-control": request.url?.endsWith(`?v=${asset.version}`) ? "max-age=31536000, immutable" : "no-cache",
    };
    if (request.headers["if-none-match"]?.includes(asset.version)) {
      response.writeHead(304, headers).end();
      return true;
    }
    const gzip = isCompressible(asset.type) && acceptsGzip(request);
    const body = gzip ? (asset.gzipped ??= gzipSync(asset.body)) : asset.body;
    response.writeHead(200, {
      ...headers,
      ...(gzip && { "content-encoding": "gzip" }),
      "content-type": asset.type,
      "content-length": body.length,
      "x-content-type-options": "nosniff",
      ...(asset.type.startsWith("image/") && { "content-security-policy": IMAGE_POLICY }),
    });
    response.end(body);
    return true;
  }
}

// Fetches a few of each portlet's resources, as a portal would for a browser.
import { quoted } from "../../src/protocol/message-error.js";
import type { ResourceContext } from "../../src/protocol/types.js";
import type { UrlParameters } from "../../src/protocol/url-parameters.js";
import { scanTokens } from "../../src/protocol/url-tokens/scan.js";
import { describeFailure } from "../client/advice.js";
import { CallError, failureOf, timedOut } from "../client/call-error.js";
import type { CookieJar } from "../client/cookie-jar.js";
import { toHttpUrl } from "../client/discovery/fetch-document.js";
import { single } from "../client/http/exchange.js";
import { displayUrl, networkError } from "../client/http/network-error.js";
import type { Network } from "../client/http/network.js";
import { httpError, looksLikeHtml } from "../client/http/status-error.js";
import { fetchStream, type StreamReply } from "../client/http/stream.js";
import type { Connection } from "../client/remote/connection.js";
import { usesGetResource } from "../page/index.js";
import type { Findings } from "../rules/findings.js";
import type { Link } from "../rules/html-scan.js";
import type { ProbeOptions } from "./options.js";
import { NotFollowed } from "./origins.js";
import type { ResourceReport } from "./report.js";

const MOST_OF_A_PORTLET = 5;
const MOST_BYTES = 256 * 1024;
const MOST_REDIRECTS = 5;
const MOST_TIMEOUTS = 2;

/** How the URL of a resource begins that a portlet made from the probe's template, and what precedes its address. */
const FROM_TEMPLATE = /^\/probe\?type=resource&.*&u=([^&]+)/;

/** The means to ask for a resource in the session in which its portlet was rendered. */
export interface ResourceCalls {
  cookies: CookieJar;
  getResource(resource: UrlParameters): Promise<ResourceContext>;
}

interface Fetched {
  mimeType: string;
  start: Buffer;
  willBeRewritten: boolean;
}

function resourceOf({ url }: Link): UrlParameters | undefined {
  const address = FROM_TEMPLATE.exec(url)?.[1];
  if (address)
    return { urlType: "resource", url: new URLSearchParams(`u=${address}`).get("u")!, requiresRewrite: true };
  const [token] = scanTokens(url).urls;
  // A token that names no resource, or none by a whole URL, has a finding of its own.
  const isNamed = token?.url ? /^https?:\/\//i.test(token.url) : token?.resourceID !== undefined;
  return token?.urlType === "resource" && isNamed ? token : undefined;
}

/** Whether a browser loads it with the page, and so as a script, a style or an image. */
const isEmbedded = ({ tag }: Link): boolean => !/^(a|area|iframe|object|embed)$/.test(tag);

async function startOf({ body }: StreamReply, url: URL, timeoutMs: number): Promise<Buffer> {
  const timer = setTimeout(() => body.destroy(timedOut(displayUrl(url), timeoutMs)), timeoutMs);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of body as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) >= MOST_BYTES) break;
    }
  } catch (error) {
    throw networkError(error, url, true);
  } finally {
    clearTimeout(timer);
  }
  return Buffer.concat(chunks);
}

export class ResourceSampler {
  #timeouts = 0;

  constructor(
    private readonly network: Network,
    private readonly connection: Connection,
    private readonly findings: Findings,
    private readonly options: ProbeOptions,
  ) {}

  /** Adds to a portlet's `reports` until they are full. Forms' targets and URLs in scripts are left alone: they may act. */
  async sample(links: Link[], calls: ResourceCalls, reports: ResourceReport[]): Promise<void> {
    const readable = links.filter(({ attribute }) => !attribute.endsWith("action"));
    for (const link of readable.toSorted((a, b) => Number(isEmbedded(b)) - Number(isEmbedded(a)))) {
      if (reports.length >= MOST_OF_A_PORTLET || this.#timeouts >= MOST_TIMEOUTS || this.options.signal?.aborted)
        return;
      const resource = resourceOf(link);
      const byOperation = resource && usesGetResource(resource, this.connection);
      // What follows the path may hold a session id.
      const name = byOperation ? resource.resourceID : resource?.url?.split(/[?;]/)[0];
      if (!resource || name === undefined || reports.some((report) => report.name === name)) continue;
      const report: ResourceReport = { name, outcome: "loaded" };
      reports.push(report);
      try {
        const fetched = await (byOperation ? this.#byOperation(resource, calls) : this.#byUrl(resource, calls));
        this.#check(name, link, fetched);
      } catch (error) {
        report.outcome = error instanceof NotFollowed ? "not followed" : "failed";
        this.#report(name, error);
      }
    }
  }

  async #byOperation(resource: UrlParameters, calls: ResourceCalls): Promise<Fetched> {
    const context = await calls.getResource(resource);
    const status = context.clientAttributes?.find(({ name }) => name === "portlet.http-status-code")?.value;
    if (Number(status) >= 400) throw new CallError("http", `the portlet answered HTTP ${Number(status)}`);
    return {
      mimeType: context.mimeType ?? "",
      start: context.itemBinary?.subarray(0, MOST_BYTES) ?? Buffer.from(context.itemString?.slice(0, MOST_BYTES) ?? ""),
      willBeRewritten: Boolean(context.requiresRewriting || resource.requiresRewrite),
    };
  }

  async #byUrl({ url: address, requiresRewrite = false }: UrlParameters, { cookies }: ResourceCalls): Promise<Fetched> {
    const { origins, channel } = this.connection;
    const { follow, resourceOrigins = [] } = this.options;
    let url = new URL(address!);
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const moved = channel.movedOrigins.get(url.origin);
      if (moved) url = new URL(moved + url.pathname + url.search);
      const isOwn = origins.has(url.origin);
      if (!isOwn && !follow && !resourceOrigins.includes(url.origin)) throw new NotFollowed(url);
      const reply = await fetchStream(this.network, url, {}, isOwn, isOwn ? cookies : undefined);
      const start = await startOf(reply, url, this.network.settings.timeoutSeconds * 1000);
      const mimeType = single(reply.headers["content-type"]) ?? "";
      if (reply.status < 300) return { mimeType, start, willBeRewritten: requiresRewrite };
      const location = reply.status < 400 && single(reply.headers.location);
      const next = location && toHttpUrl(location, url);
      if (!next) throw httpError({ ...reply, body: start }, url);
      url = next;
    }
    throw new CallError("too-large", `it redirects more than ${MOST_REDIRECTS} times`);
  }

  #check(name: string, link: Link, { mimeType, start, willBeRewritten }: Fetched): void {
    if (isEmbedded(link) && /^text\/html/i.test(mimeType) && looksLikeHtml(start)) {
      const advice = "It may be a sign-in page or an error page. Let the portal read the file, or correct its address.";
      this.findings.warning("resource", `the resource ${quoted(name)} of a <${link.tag}> is a web page`, advice);
    } else if (!willBeRewritten && /wsrp_rewrite[?_]/.test(start.toString("latin1"))) {
      const advice = "Add wsrp-requiresRewrite=true to its token, or consumers will leave the tokens in it.";
      const message = `the resource ${quoted(name)} holds tokens but does not ask to be rewritten`;
      this.findings.warning("resource-not-rewritten", message, advice);
    }
  }

  #report(name: string, error: unknown): void {
    if (failureOf(error) === "timeout") this.#timeouts++;
    if (error instanceof NotFollowed) {
      const advice = "Use --follow to check it. This portal fetches it only if resourceOrigins lists that origin.";
      return this.findings.note("resource-not-followed", `a resource was not loaded: ${error.message}`, advice);
    }
    this.findings.warning(
      "resource",
      `the resource ${quoted(name)} does not load: ${describeFailure(error)}`,
      "Correct its address or id in the portlet, or have the producer serve it. Nothing, if it is only for certain users.",
    );
  }
}

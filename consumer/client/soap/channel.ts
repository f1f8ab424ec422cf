import { isLoopback } from "../../../src/loopback.js";
import { writeRequest } from "../../../src/protocol/codec.js";
import { operationsOf, portOf, soapActionOf } from "../../../src/protocol/operations.js";
import type { Operation, RequestOf, ResponseOf } from "../../../src/protocol/operations.js";
import { LongValues } from "../../../src/protocol/schema/long-values.js";
import { SOAP_CONTENT_TYPE } from "../../../src/protocol/soap/envelope.js";
import type { MarkupParams, NamedString } from "../../../src/protocol/types.js";
import { CLIENT_HEADER, writeClientHeader } from "../../../src/protocol/v1/client-header.js";
import type { Version } from "../../../src/protocol/version.js";
import { runInTurns } from "../../../src/steps.js";
import { CallError } from "../call-error.js";
import { joinCookies, type CookieJar } from "../cookie-jar.js";
import type { Endpoints } from "../discovery/endpoints.js";
import { exchange } from "../http/exchange.js";
import { USER_AGENT, type Network } from "../http/network.js";
import type { ReplyHooks } from "./read-reply.js";
import { SoapCall, type CallContext, type CallSubject } from "./call.js";
import type { OpenReply, WsSecurity } from "../security/ws-security.js";

export interface SendOptions extends CallSubject {
  timeoutMs?: number;
  cookies?: CookieJar;
  /** The browser's cookies that the operator forwards, as a header. */
  browserCookies?: string | undefined;
  traceparent?: string;
  hooks?: ReplyHooks;
}

interface Target {
  url: URL;
  origin: string;
  path: string;
  soapAction: string;
  repeatable: boolean;
}

/** Whether an operation only reads, and so may be sent twice. getResource may change state, as an action does. */
const isRepeatable = (operation: Operation): boolean =>
  operation === "initCookie" || (operation.startsWith("get") && operation !== "getResource");

const clientAttributesOf = (request: unknown): NamedString[] | undefined =>
  (request as { markupParams?: MarkupParams } | undefined)?.markupParams?.clientData?.clientAttributes;

/** SOAP calls to the ports of one producer, in one version. */
export class Channel {
  readonly version: Version;
  readonly urls: Endpoints["urls"];
  /** The origins of the WSDL and of the ports. */
  readonly origins: ReadonlySet<string>;
  readonly #network: Network;
  readonly #security: WsSecurity | undefined;
  readonly #context: CallContext;
  readonly #targets = new Map<Operation, Target>();
  readonly #acceptEncoding: string | undefined;

  constructor(network: Network, { version, urls }: Endpoints, security?: WsSecurity, observe?: CallContext["observe"]) {
    const { wsdl, limits, proxy } = network.settings;
    this.version = version;
    this.urls = urls;
    this.origins = new Set([new URL(wsdl), ...Object.values(urls)].flatMap((url) => url?.origin ?? []));
    this.#network = network;
    this.#security = security;
    // On one machine, compressing costs more time than it saves.
    this.#acceptEncoding = !proxy && isLoopback(urls.Markup!) ? undefined : "gzip";
    const xmlLimits = { maxDepth: limits.replyDepth, maxNodes: limits.replyNodes };
    const envelopeOptions = { limits: xmlLimits, fallbackEncoding: "windows-1252" };
    this.#context = { version, envelopeOptions, replyBytes: limits.replyBytes, observe };
    for (const operation of operationsOf(version).keys()) {
      const url = urls[portOf(operation)];
      if (!url) continue;
      const soapAction = `"${soapActionOf(version, operation)}"`;
      const path = url.pathname + url.search;
      this.#targets.set(operation, { url, origin: url.origin, path, soapAction, repeatable: isRepeatable(operation) });
    }
  }

  supports(operation: Operation): boolean {
    return this.#targets.has(operation);
  }

  /** Sends one request. It rejects with a `SoapFault`, a `CallError`, or the codec's error for an invalid request. */
  send<O extends Operation>(operation: O, request: RequestOf<O>, options: SendOptions = {}): Promise<ResponseOf<O>> {
    // Not an async function, whose variables would keep the message's text for as long as the call takes.
    try {
      if (!this.supports(operation)) throw this.#unsupported(operation);
      const long = this.#security?.signsBody ? undefined : new LongValues();
      const write = (header?: string): string => writeRequest(this.version, operation, request, header, long);
      const secured = this.#security?.secure(operation, options.userName, write);
      const xml = secured?.xml ?? write();
      const post = (body: Buffer): Promise<ResponseOf<O>> =>
        this.#post(operation, request, body, options, secured?.openReply);
      return long?.leftGaps ? runInTurns(long.fill(xml)).then(post) : post(Buffer.from(xml));
    } catch (error) {
      return Promise.reject(error as Error);
    }
  }

  #post<O extends Operation>(
    operation: O,
    request: RequestOf<O>,
    body: Buffer,
    options: SendOptions,
    openReply: OpenReply | undefined,
  ): Promise<ResponseOf<O>> {
    const { url, origin, path, soapAction, repeatable } = this.#targets.get(operation)!;
    const { settings, calls } = this.#network;
    const { dispatcher, authorization } = this.#network.route(true);
    // Old servers match header names by case.
    const headers = {
      "Content-Type": SOAP_CONTENT_TYPE,
      SOAPAction: soapAction,
      "User-Agent": USER_AGENT,
      "Accept-Encoding": this.#acceptEncoding,
      Authorization: authorization,
      Cookie: joinCookies(options.browserCookies, options.cookies?.headerFor(url)),
      traceparent: options.traceparent,
      [CLIENT_HEADER]: this.version === 1 ? writeClientHeader(clientAttributesOf(request)) : undefined,
    };
    const call = new SoapCall(this.#context, operation, url, headers, body);
    call.subject = options;
    call.cookies = options.cookies;
    call.hooks = options.hooks;
    call.openReply = openReply;
    const http = {
      url,
      dispatcher,
      options: { origin, path, method: "POST", headers, body },
      timeoutMs: options.timeoutMs ?? settings.timeoutSeconds * 1000,
      maxBytes: settings.limits.replyBytes,
      limitName: "replyBytes",
      repeatable,
      portlet: options.portlet,
    };
    exchange(calls, http, call);
    return call.outcome;
  }

  #unsupported(operation: Operation): CallError {
    const cause = operationsOf(this.version).has(operation) ? `has no ${portOf(operation)} port` : "speaks WSRP 1.0";
    return new CallError("unsupported", `${operation} is not available: the producer ${cause}`);
  }
}

// The requests that may carry a form, files or a body.
import { Readable } from "node:stream";
import type * as Api from "../../portlet/index.js";
import { charsetOf, decodeText } from "../../text/decode.js";
import type { Invocation, ParameterMap, ResourceInvocation, Submission, Upload } from "../invocation.js";
import { acceptedTypes } from "../media-types.js";
import type { Call } from "./call.js";
import { javaRefuses, oneWay } from "./java-rules.js";
import { mergeParameters } from "./parameters.js";
import { Request } from "./request.js";
import { CACHE_LEVELS } from "./urls.js";

const streamOf = (data: Buffer): Readable => Readable.from([data], { objectMode: false });

function toPart({ name, fileName, contentType, data }: Upload): Api.Part {
  return {
    data,
    getName: () => name ?? "",
    getSubmittedFileName: () => fileName ?? null,
    getContentType: () => contentType,
    getSize: () => data.length,
    getInputStream: () => streamOf(data),
  };
}

export class ClientDataRequest extends Request implements Api.ClientDataRequest {
  readonly #invocation: Invocation & Submission;
  readonly #call: Call;
  readonly #defaultMethod: string;
  #way: string | undefined;
  #charset: string | undefined;

  constructor(call: Call, invocation: Invocation & Submission, renderParameters?: ParameterMap) {
    super(call, mergeParameters(invocation.parameters, invocation.form, renderParameters));
    this.#invocation = invocation;
    this.#call = call;
    this.#defaultMethod = call.phase === "ACTION_PHASE" ? "POST" : "GET";
  }

  get #body(): Upload | undefined {
    return this.#invocation.uploads?.find(({ name, fileName }) => name === undefined && fileName === undefined);
  }

  getMethod(): string {
    return this.#invocation.client?.method?.toUpperCase() ?? this.#defaultMethod;
  }

  getParts(): Api.Part[] {
    return (this.#invocation.uploads ?? []).filter((upload) => upload !== this.#body).map(toPart);
  }

  getPart(name: string): Api.Part | null {
    return this.getParts().find((part) => part.getName() === name) ?? null;
  }

  getBody(): Buffer {
    return this.#body?.data ?? Buffer.alloc(0);
  }

  #readBy(way: string): void {
    this.#way = oneWay(this.#call, this.#way, way);
    if (this.getContentType() === "application/x-www-form-urlencoded") javaRefuses(this.#call, `${way}() for a form`);
  }

  getPortletInputStream(): Readable {
    this.#readBy("getPortletInputStream");
    return streamOf(this.getBody());
  }

  getReader(): ReturnType<Api.ClientDataRequest["getReader"]> {
    this.#readBy("getReader");
    const text = decodeText(this.getBody(), this.getCharacterEncoding() ?? undefined);
    const line = /([^\r\n]*)(\r\n?|\n|$)/y;
    return {
      readLine: () => (line.lastIndex < text.length ? line.exec(text)![1]! : null),
      read() {
        const rest = text.slice(line.lastIndex);
        line.lastIndex = text.length;
        return rest;
      },
    };
  }

  getContentType(): string | null {
    if (this.#body) return this.#body.contentType;
    if (this.#invocation.uploads?.length) return "multipart/form-data";
    return this.#invocation.form?.size ? "application/x-www-form-urlencoded" : null;
  }

  getContentLength(): number {
    return this.#body?.data.length ?? -1;
  }

  getCharacterEncoding(): string | null {
    return this.#charset ?? charsetOf(this.#body?.contentType) ?? null;
  }

  setCharacterEncoding(charset: string): void {
    if (this.#way === "getReader") javaRefuses(this.#call, "setCharacterEncoding() after getReader()");
    this.#charset = charset;
  }
}

export class ResourceRequest extends ClientDataRequest implements Api.ResourceRequest {
  readonly #invocation: ResourceInvocation;

  constructor(call: Call, invocation: ResourceInvocation) {
    super(call, invocation, invocation.renderParameters);
    this.#invocation = invocation;
  }

  /** A resource goes to the browser as it is, so the browser's `Accept` counts, and not what the portal can show. */
  override getResponseContentTypes(): string[] {
    const accepted = acceptedTypes(this.getProperties("accept").join(","));
    const named = accepted.some((type) => !type.includes("*"));
    return named ? accepted : super.getResponseContentTypes();
  }

  override getResponseContentType(): string {
    return this.getResponseContentTypes().find((type) => !type.includes("*"))!;
  }

  getResourceID(): string | null {
    return this.#invocation.resourceId ?? null;
  }

  getCacheability(): ReturnType<Api.ResourceRequest["getCacheability"]> {
    return CACHE_LEVELS[this.#invocation.cacheability ?? "page"];
  }

  getETag(): string | null {
    return this.#invocation.etag ?? null;
  }

  getPrivateRenderParameterMap(): Map<string, string[]> {
    return mergeParameters(this.#invocation.renderParameters);
  }
}

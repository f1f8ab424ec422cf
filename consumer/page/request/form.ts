// Reads what a browser sends to a portlet: the query, and a body of fields, files or anything else.
import type { IncomingMessage, ServerResponse } from "node:http";
import { bodiesInTransit, TooBusyError, WorkQueue } from "../../../src/in-flight.js";
import { MessageError } from "../../../src/protocol/message-error.js";
import { collectBody } from "../../../src/protocol/soap/http-body.js";
import { PageError, type PageLimits } from "../model/index.js";
import { decodeForm, URL_ENCODED, type Form } from "./decode-form.js";

const largeForms = new WorkQueue();

/** A body parser of the host's may have run first. What it has kept is written out again. */
function parsedBody({ body, headers }: IncomingMessage & { body?: unknown }): Buffer {
  if (Buffer.isBuffer(body)) return body;
  if (typeof body === "string") return Buffer.from(body);
  const type = headers["content-type"] ?? "";
  if (/json/i.test(type) && body !== undefined) return Buffer.from(JSON.stringify(body));
  if (!URL_ENCODED.test(type) || !body) throw new Error("the request's body was read before it reached the portlet");
  const flatten = (name: string, value: unknown): [string, string][] => {
    if (Array.isArray(value)) return value.flatMap((item) => flatten(name, item));
    if (typeof value !== "object" || !value) return [[name, String(value)]];
    return Object.entries(value).flatMap(([key, item]) => flatten(name ? `${name}[${key}]` : key, item));
  };
  return Buffer.from(new URLSearchParams(flatten("", body)).toString());
}

export async function readBody(
  request: IncomingMessage,
  response: ServerResponse,
  { formBytes }: PageLimits,
): Promise<Buffer | undefined> {
  const { "content-length": length, "transfer-encoding": chunked } = request.headers;
  if (!chunked && !Number(length)) return undefined;
  const tooLarge = (): PageError => {
    response.setHeader("connection", "close");
    return new PageError(413, `What was sent is larger than ${formBytes} bytes (limits.formBytes).`);
  };
  if (Number(length) > formBytes) throw tooLarge();
  if (request.readableEnded) return parsedBody(request);
  const cutShort = (): PageError => new PageError(400, "The form did not arrive whole.");
  if (request.destroyed) throw cutShort();
  return collectBody(request, formBytes, bodiesInTransit.shareUntilClosed(response)).catch((error: unknown) => {
    if (error instanceof TooBusyError)
      throw new PageError(503, "The portal is busy with other uploads. Nothing was sent; try again in a moment.");
    throw error instanceof MessageError ? tooLarge() : cutShort();
  });
}

/**
 * Reads the form and runs `send` with it. A large form first waits until there is memory for it, and keeps that until
 * `send` has ended.
 */
export async function withForm<T>(
  { http, query }: { http: IncomingMessage; query: string },
  response: ServerResponse,
  limits: PageLimits,
  send: (form: Form) => Promise<T>,
): Promise<T> {
  const body = await readBody(http, response, limits);
  return largeForms.run(body?.length ?? 0, async () => send(await decodeForm(query, body, http.headers, limits)));
}

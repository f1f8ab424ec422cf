// Reads what a browser sends to a portlet: the query, and a body of fields, files or anything else.
import type { IncomingMessage, ServerResponse } from "node:http";
import { MessageError } from "../../../src/protocol/message-error.js";
import { collectBody } from "../../../src/protocol/soap/http-body.js";
import type { NamedString, UploadContext } from "../../../src/protocol/types.js";
import { charsetOf, decodeText } from "../../../src/text/decode.js";
import { messageOf } from "../../../src/user-error.js";
import { PageError, type PageLimits } from "../model/index.js";

export interface Form {
  formParameters: NamedString[];
  uploadContexts: UploadContext[];
}

const URL_ENCODED = /^application\/x-www-form-urlencoded/i;

function tooManyFields({ formFields }: PageLimits): PageError {
  return new PageError(413, `The form has more than ${formFields} fields (limits.formFields).`);
}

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
  return collectBody(request, formBytes).catch((error: unknown) => {
    throw error instanceof MessageError ? tooLarge() : cutShort();
  });
}

function addFields(form: Form, text: string, charset: string | undefined, limits: PageLimits): void {
  const pairs = text.split("&", limits.formFields + 1);
  if (pairs.length + form.formParameters.length > limits.formFields) throw tooManyFields(limits);
  const decode = (part: string): string => {
    const bytes = part
      .replaceAll("+", " ")
      .replace(/%([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    // The leading space keeps the first bytes of a value from being taken for a byte-order mark.
    return decodeText(Buffer.from(`  ${bytes}`, "latin1"), charset, "windows-1252").slice(2);
  };
  for (const pair of pairs) {
    const equals = pair.includes("=") ? pair.indexOf("=") : pair.length;
    if (pair) form.formParameters.push({ name: decode(pair.slice(0, equals)), value: decode(pair.slice(equals + 1)) });
  }
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, " ")}"`;

async function addParts(form: Form, body: Buffer, request: IncomingMessage, limits: PageLimits): Promise<void> {
  const { default: busboy } = await import("busboy");
  await new Promise((resolve, reject) => {
    const partLimits = { fieldSize: Infinity, parts: limits.formFields + 1 };
    const parser = busboy({ headers: request.headers, defParamCharset: "utf8", limits: partLimits });
    parser.on("field", (name = "", value: string | undefined) => {
      // busboy gives no value, and no error, for a charset that it cannot decode.
      if (value === undefined) reject(new Error(`the field ${quoted(name.slice(0, 80))} is not in UTF-8 or Latin-1`));
      else form.formParameters.push({ name, value });
    });
    parser.on("file", (name, stream, { filename, mimeType }) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", reject);
      stream.on("end", () => {
        // This is how a browser sends a file input with nothing chosen.
        if (!filename && chunks.length === 0) return;
        const value = `form-data; name=${quoted(name ?? "")}; filename=${quoted(filename ?? "")}`;
        const mimeAttributes = [{ name: "Content-Disposition", value }];
        form.uploadContexts.push({ mimeType, uploadData: Buffer.concat(chunks), mimeAttributes });
      });
    });
    parser.on("partsLimit", () => reject(tooManyFields(limits)));
    parser.on("error", reject).on("close", resolve).end(body);
  });
}

export async function readForm(
  request: IncomingMessage,
  response: ServerResponse,
  query: string,
  limits: PageLimits,
): Promise<Form> {
  const form: Form = { formParameters: [], uploadContexts: [] };
  const body = await readBody(request, response, limits);
  const type = request.headers["content-type"] ?? "application/octet-stream";
  try {
    if (query) addFields(form, query, undefined, limits);
    if (!body) return form;
    if (URL_ENCODED.test(type)) addFields(form, body.toString("latin1"), charsetOf(type), limits);
    else if (/^multipart\/form-data/i.test(type)) await addParts(form, body, request, limits);
    else form.uploadContexts.push({ mimeType: type, uploadData: body });
    return form;
  } catch (error) {
    throw error instanceof PageError ? error : new PageError(400, `The form cannot be read: ${messageOf(error)}.`);
  }
}

// From a query and a body to a portlet's form parameters and uploads, without holding up other requests.
import type { IncomingHttpHeaders } from "node:http";
import { finished } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import { BodyChunks } from "../../../src/body-chunks.js";
import type { NamedString, UploadContext } from "../../../src/protocol/types.js";
import { addedByEscaping } from "../../../src/protocol/xml/escape.js";
import { runInTurns, STEP_SIZE, type Steps } from "../../../src/steps.js";
import { unescapeBytes } from "../../../src/text/byte-escapes.js";
import { charsetOf, decodeInPieces, decodeText } from "../../../src/text/decode.js";
import { joinPieces, piecesOf } from "../../../src/text/long-text.js";
import { messageOf } from "../../../src/user-error.js";
import { PageError, type PageLimits } from "../model/index.js";

export interface Form {
  formParameters: NamedString[];
  uploadContexts: UploadContext[];
}

export const URL_ENCODED = /^application\/x-www-form-urlencoded/i;

/** Put before a value, these keep its first bytes from being taken for a byte-order mark. */
const PADDING = Buffer.from("  ");

function tooManyFields({ formFields }: PageLimits): PageError {
  return new PageError(413, `The form has more than ${formFields} fields (limits.formFields).`);
}

function* decodeField(escaped: Buffer, charset: string | undefined): Steps<string> {
  const bytes = Buffer.concat([PADDING, yield* unescapeBytes(escaped, "form")]);
  if (bytes.length <= STEP_SIZE) return decodeText(bytes, charset, "windows-1252").slice(PADDING.length);
  const pieces: string[] = [];
  for (const piece of decodeInPieces(bytes, charset, "windows-1252")) {
    pieces.push(pieces.length ? piece : piece.slice(PADDING.length));
    yield;
  }
  return yield* joinPieces(pieces);
}

function* addFields(form: Form, bytes: Buffer, charset: string | undefined, limits: PageLimits): Steps<void> {
  let fields = form.formParameters.length;
  for (let start = 0; start <= bytes.length;) {
    if (++fields > limits.formFields) throw tooManyFields(limits);
    const next = bytes.indexOf("&", start);
    const pair = bytes.subarray(start, next < 0 ? undefined : next);
    start += pair.length + 1;
    if (pair.length === 0) continue;
    const equals = pair.includes("=") ? pair.indexOf("=") : pair.length;
    const name = yield* decodeField(pair.subarray(0, equals), charset);
    form.formParameters.push({ name, value: yield* decodeField(pair.subarray(equals + 1), charset) });
  }
}

const quoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&").replace(/[\r\n]/g, " ")}"`;

async function addParts(form: Form, body: Buffer, headers: IncomingHttpHeaders, limits: PageLimits): Promise<void> {
  const { default: busboy } = await import("busboy");
  const parser = busboy({
    headers,
    defParamCharset: "utf8",
    limits: { fieldSize: Infinity, parts: limits.formFields + 1 },
  });
  let failure: Error | undefined;
  const fail = (error: Error): void => void (failure ??= error);
  parser.on("field", (name = "", value: string | undefined) => {
    // busboy gives no value, and no error, for a charset that it cannot decode.
    if (value === undefined) fail(new Error(`the field ${quoted(name.slice(0, 80))} is not in UTF-8 or Latin-1`));
    else form.formParameters.push({ name, value });
  });
  parser.on("file", (name, stream, { filename, mimeType }) => {
    const chunks = new BodyChunks();
    stream.on("data", (chunk: Buffer) => chunks.add(chunk)).on("error", fail);
    stream.on("end", () => {
      // This is how a browser sends a file input with nothing chosen.
      if (!filename && chunks.size === 0) return;
      const value = `form-data; name=${quoted(name ?? "")}; filename=${quoted(filename ?? "")}`;
      const mimeAttributes = [{ name: "Content-Disposition", value }];
      form.uploadContexts.push({ mimeType, uploadData: chunks.take(), mimeAttributes });
    });
  });
  parser.on("partsLimit", () => fail(tooManyFields(limits)));
  const ended = finished(parser).catch(fail);
  for (let start = 0; start < body.length && !failure; start += STEP_SIZE) {
    if (start > 0) await setImmediate();
    parser.write(body.subarray(start, start + STEP_SIZE));
  }
  parser.end();
  await ended;
  if (failure) throw failure;
}

/** A form of line ends or brackets is five times as large in XML. What escaping adds is held to the limit too. */
function* checkSizeInXml({ formParameters }: Form, { formBytes }: PageLimits): Steps<void> {
  let added = 0;
  for (const { name, value = "" } of formParameters) {
    // A name goes into an attribute, where each character may become six.
    added += 5 * name.length;
    for (const piece of piecesOf(value)) {
      added += addedByEscaping(piece);
      yield;
    }
  }
  if (added > formBytes) {
    throw new PageError(413, `Written as XML, what was sent is larger than ${formBytes} bytes (limits.formBytes).`);
  }
}

export async function decodeForm(
  query: string,
  body: Buffer | undefined,
  headers: IncomingHttpHeaders,
  limits: PageLimits,
): Promise<Form> {
  const form: Form = { formParameters: [], uploadContexts: [] };
  const type = headers["content-type"] ?? "application/octet-stream";
  try {
    if (query) await runInTurns(addFields(form, Buffer.from(query, "latin1"), undefined, limits));
    if (!body) return form;
    if (URL_ENCODED.test(type)) await runInTurns(addFields(form, body, charsetOf(type), limits));
    else if (/^multipart\/form-data/i.test(type)) await addParts(form, body, headers, limits);
    else form.uploadContexts.push({ mimeType: type, uploadData: body });
    if (body.length > STEP_SIZE) await runInTurns(checkSizeInXml(form, limits));
    return form;
  } catch (error) {
    throw error instanceof PageError ? error : new PageError(400, `The form cannot be read: ${messageOf(error)}.`);
  }
}

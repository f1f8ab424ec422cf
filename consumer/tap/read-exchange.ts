// Reads as much of an exchange as can be read. What cannot is noted, and never thrown.
import { constants, unzipSync } from "node:zlib";
import { identifyRequest, readRequest, readResponse } from "../../src/protocol/codec.js";
import type { SoapFault } from "../../src/protocol/faults.js";
import { MessageError } from "../../src/protocol/message-error.js";
import { operationsOf, soapActionOf, type Operation } from "../../src/protocol/operations.js";
import { readFault } from "../../src/protocol/soap/fault.js";
import { decompress } from "../../src/protocol/soap/http-body.js";
import { VERSIONS, type Version } from "../../src/protocol/version.js";
import { EncodingError } from "../../src/text/decode.js";
import { readMessage, type WireMessage } from "../rules/message.js";
import { isEncryptedData } from "../rules/security.js";
import type { AnyRequest, AnyResponse } from "../rules/seen-call.js";
import { LARGEST_BODY, START_BYTES } from "./capture.js";
import { bufferOf, type Exchange, type Message } from "./exchange.js";
import { localName, unescapeXml, xmlTokens } from "./xml-text.js";

export interface ReadBody {
  /** No longer compressed. Absent if that could not be undone. */
  bytes?: Buffer;
  isWhole: boolean;
  message?: WireMessage;
  /** Why it could not be read, or not as the message that was due. */
  problem?: MessageError;
}

export interface Reading {
  /** Whether it is meant as a SOAP call, and not for a document or a resource. */
  isCall: boolean;
  requestBody: ReadBody;
  replyBody: ReadBody | undefined;
  call?: { version: Version; operation: Operation } | undefined;
  request?: AnyRequest | undefined;
  response?: AnyResponse | undefined;
  fault?: SoapFault | undefined;
  portletHandle?: string | undefined;
  userContextKey?: string | undefined;
}

/** Runs a step of reading, and keeps its complaint in `body`. */
function attempt<Result>(body: ReadBody, step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof MessageError || error instanceof EncodingError)) throw error;
    body.problem ??= error instanceof MessageError ? error : new MessageError("ill-formed", error.message);
    return undefined;
  }
}

/** What the first bytes of a compressed body stand for, if they can be made out. */
function startOf(compressed: Buffer): Buffer | undefined {
  try {
    const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: LARGEST_BODY };
    return unzipSync(compressed.subarray(0, 4096), options).subarray(0, START_BYTES);
  } catch {
    return undefined;
  }
}

async function readBody({ headers, body }: Message, isCall: boolean): Promise<ReadBody> {
  const sent = bufferOf(body);
  const encoding = sent.length ? (headers["content-encoding"] ?? "") : "";
  const read: ReadBody = { isWhole: body.isWhole };
  if (sent.length < body.size) read.problem = new MessageError("too-large", "it is more than the tap has room for");
  try {
    read.bytes = await decompress(sent, encoding, LARGEST_BODY);
  } catch (error) {
    if (!(error instanceof MessageError)) throw error;
    return { bytes: startOf(sent), isWhole: false, problem: read.problem ?? error };
  }
  if (isCall && read.isWhole) read.message = attempt(read, () => readMessage(read.bytes!, headers["content-type"]));
  return read;
}

export const soapActionIn = ({ headers }: Message): string | undefined =>
  (headers.soapaction as string | undefined)?.replace(/^"|"$/g, "");

/** For a request that is encrypted, broken or too large: what its start and its SOAPAction show. */
function glance(request: Message, { bytes }: ReadBody): Pick<Reading, "call" | "portletHandle" | "userContextKey"> {
  const texts = new Map<string, string>();
  const start = bytes?.toString("utf8", 0, START_BYTES).replaceAll("\0", "") ?? "";
  let [element, payload] = ["", ""];
  for (const token of xmlTokens(start)) {
    if (token.kind === "text" && !texts.has(element)) texts.set(element, unescapeXml(token.text).trim());
    if (token.kind !== "start") continue;
    if (element === "Body") payload ||= localName(token.name);
    element = localName(token.name);
  }
  const calls = VERSIONS.flatMap((version) =>
    [...operationsOf(version).keys()].map((operation) => ({ version, operation })),
  );
  const call =
    calls.find(({ version, operation }) => operation === payload && start.includes(`:wsrp:v${version}:types`)) ??
    calls.find(({ version, operation }) => soapActionOf(version, operation) === soapActionIn(request));
  return { call, portletHandle: texts.get("portletHandle"), userContextKey: texts.get("userContextKey") };
}

export async function readExchange({ method, request, reply }: Exchange): Promise<Reading> {
  const isLabelled =
    "soapaction" in request.headers || /xml|multipart\/related/i.test(request.headers["content-type"] ?? "");
  const isCall = method === "POST" && (isLabelled || bufferOf(request.body).includes("Envelope"));
  const requestBody = await readBody(request, isCall);
  const replyBody = reply && (await readBody(reply, isCall));
  const reading: Reading = { isCall, requestBody, replyBody };
  if (!isCall) return reading;

  const asked = requestBody.message?.envelope;
  const named =
    asked && !isEncryptedData(asked.payload) ? attempt(requestBody, () => identifyRequest(asked)) : undefined;
  if (named)
    reading.request = attempt(requestBody, () => readRequest(named.version, named.operation, asked!) as AnyRequest);
  const { portletContext, userContext } = reading.request ?? {};
  const known = {
    call: named,
    portletHandle: portletContext?.portletHandle,
    userContextKey: userContext?.userContextKey,
  };
  Object.assign(reading, reading.request ? known : glance(request, requestBody));

  const answered = replyBody?.message?.envelope;
  if (!answered || isEncryptedData(answered.payload)) return reading;
  reading.fault = readFault(answered.payload);
  const { call } = reading;
  if (call && !reading.fault)
    reading.response = attempt(replyBody, () => readResponse(call.version, call.operation, answered) as AnyResponse);
  return reading;
}

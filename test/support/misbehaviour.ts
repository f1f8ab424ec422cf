// Handlers for a scripted producer that answer badly. From a handler of your own, `return hang(request, call)`.
import { WsrpFault } from "../../src/protocol/faults.js";
import { SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";

/** What a handler returns when it has taken `call.response` into its own hands. */
export const ANSWERED = Symbol("answered");

/** Every bad answer holds this text, which no visitor should see. */
export const UPSTREAM_TEXT = "upstream-stack-trace";

const START = `<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><!-- ${UPSTREAM_TEXT} -->`;
const XML = { "content-type": SOAP_CONTENT_TYPE };

export const hang = () => ANSWERED;

/** Sends a byte every 20 ms for as long as anyone listens. */
export function drip(_request, { response }) {
  response.writeHead(200, XML).write(START);
  const timer = setInterval(() => response.write(" "), 20);
  response.on("close", () => clearInterval(timer));
  return ANSWERED;
}

export function cutShort(_request, { response }) {
  response.writeHead(200, { ...XML, "content-length": 5000 }).write(START, () => response.destroy());
  return ANSWERED;
}

/** Closes the connection without a word. */
export function reset(_request, { response }) {
  response.destroy();
  return ANSWERED;
}

/** Answers with exactly these bytes. */
export const raw =
  (body, headers = {}, status = 200) =>
  (_request, { response }) => {
    response.writeHead(status, { ...XML, ...headers }).end(body);
    return ANSWERED;
  };

export const htmlError = raw(
  `<!DOCTYPE html><h1>Bad Gateway</h1><p>${UPSTREAM_TEXT}`,
  { "content-type": "text/html" },
  502,
);

export const fault =
  (name = "OperationFailed", text = UPSTREAM_TEXT) =>
  () => {
    throw new WsrpFault(name, text);
  };

/** An envelope around a body that a test wrote by hand. The version's types are the default namespace. */
export const envelope = (body, version = 2) =>
  `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"` +
  ` xmlns="urn:oasis:names:tc:wsrp:v${version}:types"><s:Body>${body}</s:Body></s:Envelope>`;

/** Uses each handler for one call, and the last for all the calls that remain. */
export const inTurn =
  (...handlers) =>
  (request, call) =>
    (handlers.length > 1 ? handlers.shift() : handlers[0])(request, call);

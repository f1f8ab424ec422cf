// A WSRP producer on a real socket, whose every answer a test can script.
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { identifyRequest, readRequest, writeResponse } from "../../src/protocol/codec.js";
import { SoapFault } from "../../src/protocol/faults.js";
import { PORTS } from "../../src/protocol/operations.js";
import { readEnvelope, SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import { soapFault, writeFault } from "../../src/protocol/soap/fault.js";
import { collectBody } from "../../src/protocol/soap/http-body.js";
import { serviceWsdl, standardFiles } from "../../src/protocol/wsdl/definitions.js";
import { onCleanup } from "./cleanup.js";
import { ANSWERED } from "./misbehaviour.js";

export * from "./misbehaviour.js";

/** A portlet's description, from its handle or from the fields that differ from the usual. */
export function portletDescription(portlet) {
  const fields = typeof portlet === "string" ? { portletHandle: portlet } : portlet;
  const {
    modes = ["wsrp:view", "wsrp:edit", "wsrp:help"],
    windowStates = ["wsrp:normal", "wsrp:minimized", "wsrp:maximized"],
    title = fields.portletHandle,
    ...rest
  } = fields;
  return {
    markupTypes: [{ mimeType: "text/html", modes, windowStates }],
    title: typeof title === "string" ? { value: title, lang: "en" } : title,
    ...rest,
  };
}

/** A getMarkup response. `context` adds to its markupContext, and `rest` to the response. */
export const markup = (itemString, context = {}, rest = {}) => ({
  markupContext: { mimeType: "text/html", itemString, requiresRewriting: true, ...context },
  ...rest,
});

function usualHandlers(producer) {
  let serial = 0;
  const nothing = () => ({});
  return {
    getServiceDescription: () => ({
      requiresRegistration: false,
      offeredPortlets: producer.portlets.map(portletDescription),
      ...producer.description,
    }),
    register: () => ({ registrationHandle: `registration-${++serial}` }),
    getMarkup: ({ portletContext }) => `<p>Markup of ${portletContext.portletHandle}</p>`,
    performBlockingInteraction: () => ({ updateResponse: {} }),
    clonePortlet: () => ({ portletHandle: `clone-${++serial}` }),
    handleEvents: nothing,
    initCookie: nothing,
    releaseSessions: nothing,
    modifyRegistration: nothing,
    deregister: nothing,
    destroyPortlets: nothing,
  };
}

async function answerSoap(producer, incoming, response) {
  const bytes = await collectBody(incoming, 2 ** 28);
  const envelope = readEnvelope(bytes, incoming.headers["content-type"]);
  const { version, operation } = identifyRequest(envelope);
  const request = readRequest(version, operation, envelope);
  const { headers, url, socket } = incoming;
  const call = { version, operation, request, headers, url, socket, response, xml: String(bytes), cancelled: false };
  call.setCookie = (...cookies) => response.appendHeader("set-cookie", cookies);
  call.write = (value) => writeResponse(version, operation, typeof value === "string" ? markup(value) : value);
  const noteEnd = () => (call.cancelled = !response.writableFinished);
  if (socket.destroyed) noteEnd();
  else response.on("close", noteEnd);
  producer.calls.push(call);
  let body;
  try {
    const handler = producer.handlers[operation];
    if (!handler) throw soapFault("Server", `${operation} is not scripted`);
    const value = await handler(request, call);
    if (value === ANSWERED) return;
    body = call.write(value);
  } catch (error) {
    body = writeFault(version, operation, error instanceof SoapFault ? error : soapFault("Server", String(error)));
    response.statusCode = 500;
  }
  response.setHeader("content-type", SOAP_CONTENT_TYPE).end(body);
}

function answer(producer, request, response) {
  if (producer.intercept?.(request, response)) return;
  if (request.url.startsWith("/soap/"))
    return void answerSoap(producer, request, response).catch(() => response.destroy());
  const file = request.url.startsWith("/standard/") && standardFiles().get(request.url.slice(10));
  const xml = request.url === "/wsdl" ? producer.wsdlText() : file;
  if (xml) return response.setHeader("content-type", SOAP_CONTENT_TYPE).end(xml);
  producer.fetches.push({ method: request.method, url: request.url, headers: request.headers });
  if (producer.http) producer.http(request, response);
  else response.writeHead(404).end();
}

/**
 * Starts a producer. Every option is also a field of the result, which a test may change at any time.
 *
 * - `versions`, `ports`: what its WSDL lists. `portlets`, `description`: what getServiceDescription says.
 * - `handlers`: by operation, `(request, call) => response`, in 2.0 form. A string stands for a getMarkup response.
 *   Throw a `WsrpFault`, or use one of the handlers of misbehaviour.ts.
 * - `http(request, response)`: serves other paths, which `fetches` records.
 * - `intercept(request, response)`: sees every request first, and returns true if it has answered.
 * - `tls`: options for `https.createServer`.
 *
 * `calls` holds `{ operation, version, request, headers, xml, cancelled }`; `callsTo(operation)` and
 * `requests(operation)` pick from it. `stop()` refuses connections, and `start()` listens on the same port again.
 */
export async function scriptedProducer({ handlers, tls, port = 0, ...options } = {}) {
  const listener = (request, response) => answer(producer, request, response);
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  const producer = {
    versions: [2],
    ports: PORTS,
    portlets: ["a", "b", "c"],
    ...options,
    server,
    port,
    calls: [],
    fetches: [],
    callsTo: (operation) => producer.calls.filter((call) => call.operation === operation),
    requests: (operation) => producer.callsTo(operation).map((call) => call.request),
    wsdlText(base = producer.url) {
      const ports = producer.versions.flatMap((version) =>
        producer.ports.map((port) => ({ version, port, name: port + version, address: `${base}/soap/${port}` })),
      );
      return serviceWsdl(ports, `${producer.url}/standard/`);
    },
    async start() {
      await once(server.listen(producer.port, "127.0.0.1"), "listening");
      producer.port = server.address().port;
      producer.url = `${tls ? "https" : "http"}://127.0.0.1:${producer.port}`;
      producer.wsdl = `${producer.url}/wsdl`;
    },
    stop: () =>
      new Promise((resolve) => {
        server.close(resolve);
        server.closeAllConnections();
      }),
  };
  producer.usual = usualHandlers(producer);
  producer.handlers = { ...producer.usual, ...handlers };
  onCleanup(producer.stop);
  await producer.start();
  return producer;
}

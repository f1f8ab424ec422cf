// A producer that answers each operation with whatever XML it was last given.
import { EventEmitter, once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { writeResponse } from "../../src/protocol/codec.js";
import { PORTS, type Operation } from "../../src/protocol/operations.js";
import { SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import type { Version } from "../../src/protocol/version.js";
import { serviceWsdl } from "../../src/protocol/wsdl/definitions.js";
import { messageWith } from "./fields.js";

export const token = (parameters: string): string => `wsrp_rewrite?wsrp-urlType=${parameters}/wsrp_rewrite`;

export const markup = (itemString: string, mimeType = "text/html", version: Version = 2): string =>
  writeResponse(version, "getMarkup", { markupContext: { mimeType, itemString, requiresRewriting: true } });

const portlet = {
  portletHandle: "echo.Echo",
  markupTypes: [{ mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"] }],
  handledEvents: ["a"],
};

const FORM = `<form action="${token("blockingAction")}"><img src="${token("resource&wsrp-resourceID=a")}"></form>`;

function usualReply(version: Version, operation: Operation): string {
  if (operation === "getMarkup") return markup(FORM, "text/html", version);
  if (operation !== "getServiceDescription") return messageWith(version, operation, "response");
  return writeResponse(version, operation, { requiresRegistration: false, offeredPortlets: [portlet] });
}

/** By operation, the replies that replace the usual ones. */
export const replies = new Map<string, string>();

/** By version, the call for a description that waits for {@link describe}. */
const waiting = new Map<Version, ServerResponse>();
const calls = new EventEmitter();

/** Answers the waiting call at `/VERSION/held`. The portal has dealt with the answer when it calls again. */
export async function describe(version: Version, xml: string): Promise<void> {
  while (waiting.get(version)?.closed !== false) await once(calls, `${version}`);
  waiting.get(version)!.end(xml);
  await once(calls, `${version}`);
}

const server = createServer((request, response) => {
  const version = request.url!.startsWith("/1") ? 1 : 2;
  let start = "";
  request.on("data", (chunk: Buffer) => (start ||= chunk.toString("latin1", 0, 2000)));
  request.on("end", () => {
    response.setHeader("content-type", SOAP_CONTENT_TYPE);
    const operation = /Body><w:(\w+)/.exec(start)?.[1] as Operation | undefined;
    if (operation === "getServiceDescription" && request.url!.endsWith("/held")) {
      waiting.set(version, response);
      calls.emit(`${version}`);
    } else if (operation) response.end(replies.get(operation) ?? usualReply(version, operation));
    else {
      const ports = PORTS.map((port) => ({ version, port, name: port, address: url + request.url! }) as const);
      response.end(serviceWsdl(ports, `${url}/`));
    }
  });
});
await once(server.listen(0, "127.0.0.1"), "listening");

export const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

// A producer that answers each operation with whatever XML it was last given.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { writeResponse } from "../../src/protocol/codec.js";
import { PORTS, type Operation } from "../../src/protocol/operations.js";
import { SOAP_CONTENT_TYPE } from "../../src/protocol/soap/envelope.js";
import { serviceWsdl } from "../../src/protocol/wsdl/definitions.js";
import { messageWith } from "./fields.js";

export const token = (parameters: string): string => `wsrp_rewrite?wsrp-urlType=${parameters}/wsrp_rewrite`;

export const markup = (itemString: string, mimeType = "text/html"): string =>
  writeResponse(2, "getMarkup", { markupContext: { mimeType, itemString, requiresRewriting: true } });

const portlet = {
  portletHandle: "a",
  markupTypes: [{ mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"] }],
  handledEvents: ["a"],
};

const USUAL: Partial<Record<Operation, string>> = {
  getServiceDescription: writeResponse(2, "getServiceDescription", {
    requiresRegistration: false,
    offeredPortlets: [portlet],
  }),
  getMarkup: markup(
    `<form action="${token("blockingAction")}"><img src="${token("resource&wsrp-resourceID=a")}"></form>`,
  ),
};

/** By operation, the replies that replace the usual ones. */
export const replies = new Map<string, string>();

const server = createServer((request, response) => {
  let start = "";
  request.on("data", (chunk: Buffer) => (start ||= chunk.toString("latin1", 0, 2000)));
  request.on("end", () => {
    const operation = /Body><w:(\w+)/.exec(start)?.[1] as Operation | undefined;
    const ports = PORTS.map((port) => ({ version: 2 as const, port, name: port, address: url }));
    const xml = operation
      ? (replies.get(operation) ?? USUAL[operation] ?? messageWith(operation, "response"))
      : serviceWsdl(ports, `${url}/`);
    response.setHeader("content-type", SOAP_CONTENT_TYPE).end(xml);
  });
});
await once(server.listen(0, "127.0.0.1"), "listening");

export const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

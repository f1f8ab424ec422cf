// A tap in this thread, and a consumer whose every call a test writes.
import { once } from "node:events";
import { openSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { clientSettings } from "../../consumer/client/settings.js";
import { Addresses } from "../../consumer/tap/addresses.js";
import { Examiner } from "../../consumer/tap/examiner.js";
import { HarFile, startHar } from "../../consumer/tap/har-file.js";
import { Relay } from "../../consumer/tap/relay.js";
import { Upstream } from "../../consumer/tap/upstream.js";
import { writeRequest } from "../../src/protocol/codec.js";
import { portOf, soapActionOf } from "../../src/protocol/operations.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder } from "../support/folders.js";
import { eventually } from "../support/waiting.js";

/** `report(count)` waits until that many exchanges have been examined. */
export async function startTap(wsdl, { follow = false, ...settings } = {}) {
  const file = join(tempFolder(), "calls.har");
  const descriptor = openSync(file, "w");
  startHar(descriptor);
  const examiner = new Examiner(new URL(wsdl), new HarFile(descriptor));
  const addresses = new Addresses(new URL(wsdl), follow);
  const [exchanges, remarks] = [[], []];
  let examined = Promise.resolve();
  const relay = new Relay(addresses, new Upstream(clientSettings.parse({ wsdl, ...settings }), "."), {
    onExchange(exchange) {
      exchanges.push(exchange);
      examined = examined.then(() => examiner.examine(exchange));
    },
    onRemark: (remark) => remarks.push(remark),
  });
  await once(relay.server.listen(0, "127.0.0.1"), "listening");
  onCleanup(() => relay.stop());
  const { port } = relay.server.address();
  const url = `http://127.0.0.1:${port}`;
  const tap = {
    relay,
    port,
    url,
    exchanges,
    remarks,
    wsdl: addresses.through(new URL(wsdl), url),
    sent: 0,
    async report(count = tap.sent) {
      await eventually(() => expect(exchanges.length).toBeGreaterThanOrEqual(count));
      await examined;
      return examiner.report();
    },
    record: async (count) => (await tap.report(count), readFileSync(file, "utf8")),
    /** Resolves once the tap has examined it, and its clock has moved on, so that the next call is plainly later. */
    async fetch(address, options) {
      const count = ++tap.sent;
      const response = await fetch(new URL(address, url), { redirect: "manual", ...options });
      const bytes = Buffer.from(await response.arrayBuffer());
      await tap.report(count);
      await eventually(() => expect(Date.now()).toBeGreaterThan(exchanges.at(-1).endedAt));
      return { status: response.status, headers: response.headers, bytes, text: String(bytes) };
    },
    /** `edit` changes the XML before it is sent, and `header` is that inside `soap:Header`. */
    call(operation, request = {}, { version = 2, headers, header, edit = (xml) => xml, path, signal } = {}) {
      const whole = OF_A_WINDOW.test(operation) ? windowRequest(request) : request;
      return tap.fetch(path ?? `/soap/${portOf(operation)}`, {
        method: "POST",
        headers: {
          "content-type": "text/xml; charset=utf-8",
          soapaction: `"${soapActionOf(version, operation)}"`,
          ...headers,
        },
        body: edit(writeRequest(version, operation, whole, header)),
        signal,
      });
    },
  };
  return tap;
}

const OF_A_WINDOW = /^(getMarkup|performBlockingInteraction|handleEvents)$/;

export const windowRequest = ({ portlet = "a", user = "alice", sessionID, templates, params, ...rest } = {}) => ({
  portletContext: { portletHandle: portlet },
  runtimeContext: {
    userAuthentication: "wsrp:none",
    portletInstanceKey: "w1",
    namespacePrefix: "w1_",
    templates,
    sessionParams: sessionID && { sessionID },
  },
  userContext: { userContextKey: user },
  markupParams: {
    secureClientCommunication: false,
    locales: ["en"],
    mimeTypes: ["text/html"],
    mode: "wsrp:view",
    windowState: "wsrp:normal",
    ...params,
  },
  interactionParams: { portletStateChange: "cloneBeforeWrite" },
  ...rest,
});

export const REGISTRATION = {
  registrationData: { consumerName: "c", consumerAgent: "c.1.0", methodGetSupported: false },
};

/** A connection on which a test writes bytes, and whose `received` is one character for each byte. */
export function rawConnection(port) {
  const socket = connect(port, "127.0.0.1").setEncoding("latin1");
  const connection = {
    socket,
    received: "",
    closed: new Promise((resolve) => socket.on("close", resolve)),
    write: (bytes) => socket.write(bytes, "latin1"),
    until: (end) => eventually(() => expect(connection.received).toContain(end)),
  };
  socket.on("data", (text) => (connection.received += text)).on("error", () => {});
  onCleanup(() => socket.destroy());
  return connection;
}

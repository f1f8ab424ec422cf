// What goes in comes out, on bare sockets at both ends.
import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Readable } from "node:stream";
import { brotliCompressSync, deflateRawSync, gzipSync } from "node:zlib";
import { writeRequest, writeResponse } from "../../src/protocol/codec.js";
import { makeCertificates } from "../client/certificates.js";
import { codesOf, expectOnly } from "../probe/run.js";
import { onCleanup } from "../support/cleanup.js";
import { describeWith } from "../support/needs.js";
import { hang, markup, scriptedProducer } from "../support/scripted-producer.js";
import { freePort, listen } from "../support/servers.js";
import { eventually } from "../support/waiting.js";
import { rawConnection, startTap, windowRequest } from "./setup.js";

const ACTION = 'SOAPAction: "urn:oasis:names:tc:wsrp:v2:getMarkup"';
const REQUEST = writeRequest(2, "getMarkup", windowRequest({ user: "zoë" }));
const REPLY = writeResponse(2, "getMarkup", markup("<p>é 😀</p>"));
const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");

/** A tap before a server whose bytes the test writes. `peer()` is its first connection. */
async function bare() {
  const peers = [];
  const server = createServer((socket) => {
    const peer = { socket, received: "", write: (bytes) => socket.write(bytes, "latin1") };
    peer.until = (end) => eventually(() => expect(peer.received).toContain(end));
    socket
      .setEncoding("latin1")
      .on("data", (text) => (peer.received += text))
      .on("error", () => {});
    peers.push(peer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onCleanup(() => void (server.close(), peers.forEach(({ socket }) => socket.destroy())));
  const host = `127.0.0.1:${server.address().port}`;
  const tap = await startTap(`http://${host}/wsdl`);
  const peer = (index = 0) => eventually(() => (expect(peers[index]).toBeDefined(), peers[index]));
  return { tap, host, peer, consumer: rawConnection(tap.port) };
}

const related = (xml, more = "") =>
  latin1(`--b\r\nContent-Type: application/xop+xml; charset=utf-8\r\nContent-ID: <root>\r\n\r\n${xml}\r\n`) +
  `--b\r\nContent-ID: <file>\r\n${more}\r\n\x00\xff\r\n\x80\r\n--b--\r\n`;
const utf16 = (xml) => Buffer.from(`\ufeff${xml}`, "utf16le");
const XML = "Content-Type: text/xml; charset=utf-8";

test.each([
  ["plain", XML, latin1],
  ["gzip", `${XML}\r\nContent-Encoding: gzip`, (xml) => latin1(gzipSync(xml))],
  ["deflate without its header", `${XML}\r\nContent-Encoding: deflate`, (xml) => latin1(deflateRawSync(xml))],
  ["brotli", `${XML}\r\nContent-Encoding: br`, (xml) => latin1(brotliCompressSync(xml))],
  ["UTF-16LE", "Content-Type: text/xml; charset=utf-16", (xml) => latin1(utf16(xml))],
  ["UTF-16BE", "Content-Type: text/xml; charset=utf-16", (xml) => latin1(utf16(xml).swap16())],
  ["MTOM", 'Content-Type: multipart/related; type="application/xop+xml"; boundary=b; start="<root>"', related],
  [
    "SwA",
    'Content-Type: Multipart/Related; boundary="b"; type=text/xml',
    (xml) => related(xml, "Content-Type: image/png\r\n"),
  ],
])("%s passes byte for byte in both directions, and is read", async (_, type, encode) => {
  const { tap, host, peer, consumer } = await bare();
  const [asked, answered] = [encode(REQUEST), encode(REPLY)];
  const request = (to) =>
    `POST /a/../b%2f;x?y=%zz HTTP/1.1\r\n${ACTION}\r\nhOsT: ${to}\r\nCookie: a=1\r\nCookie: b="\xe9"\r\n${type}\r\n` +
    `Authorization: Basic YTpi\r\nConnection: keep-alive\r\nContent-Length: ${asked.length}\r\n\r\n${asked}`;
  const reply =
    `HTTP/1.1 200 Fine\r\nSET-COOKIE: a=1; Path=/\r\nX-Name: \xe9\r\nSet-Cookie: b="\xe9"\r\n${type}\r\n` +
    `Connection: keep-alive\r\nContent-Length: ${answered.length}\r\n\r\n${answered}`;
  consumer.write(request("tap"));
  await (await peer()).until(asked);
  expect((await peer()).received).toBe(request(host));
  (await peer()).write(reply);
  await consumer.until(answered);
  expect(consumer.received).toBe(reply);
  expect(await tap.report(1)).toMatchObject({
    findings: [],
    calls: [
      {
        operation: "getMarkup",
        version: 2,
        portlet: "a",
        user: "zoë",
        outcome: "ok",
        requestBytes: asked.length,
        replyBytes: answered.length,
      },
    ],
  });
});

test("each chunk goes on before the next has come, however unreadable", async () => {
  const { tap, peer, consumer } = await bare();
  consumer.write(`POST /x HTTP/1.1\r\nHost: t\r\n${XML}\r\nTransfer-Encoding: chunked\r\n\r\n3\r\n<\x00<\r\n`);
  const producer = await peer();
  await producer.until("Transfer-Encoding: chunked\r\n");
  await producer.until("3\r\n<\x00<\r\n");
  consumer.write("0\r\n\r\n");
  await producer.until("0\r\n\r\n");
  producer.write("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n");
  await consumer.until("200 OK");
  producer.write("2\r\n\xff&\r\n");
  await consumer.until("2\r\n\xff&\r\n");
  producer.write("0\r\n\r\n");
  expect(codesOf(await tap.report(1))).toEqual(["error call-failed", "error request-unreadable"]);
});

test("Expect: 100-continue is the producer's to answer", async () => {
  const { peer, consumer } = await bare();
  consumer.write("POST /x HTTP/1.1\r\nHost: t\r\nExpect: 100-continue\r\nContent-Length: 4\r\n\r\n");
  const producer = await peer();
  await producer.until("Expect: 100-continue");
  expect(consumer.received).toBe("");
  producer.write("HTTP/1.1 100 Continue\r\n\r\n");
  await consumer.until("100 Continue");
  consumer.write("body");
  await producer.until("body");
});

test.each([
  ["1.0", "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nbody\r\n0\r\n\r\n"],
  ["1.1", "HTTP/1.0 200 OK\nServer: old\n\nbody"],
])("a consumer on HTTP/%s gets no chunks that it cannot read or was not sent", async (version, reply) => {
  const { peer, consumer } = await bare();
  consumer.write(`POST http://tap.invalid/x HTTP/${version}\r\nContent-Length: 1\r\n\r\n!`);
  await (await peer()).until("POST /x HTTP/1.1");
  (await peer()).socket.end(reply);
  await consumer.closed;
  expect(consumer.received).toMatch(/Connection: close\r\n\r\nbody$/);
});

test("each of the consumer's connections has one of its own to the producer, as NTLM needs", async () => {
  const producer = await scriptedProducer();
  const tap = await startTap(producer.wsdl);
  const connections = [rawConnection(tap.port), rawConnection(tap.port)];
  for (const [i, connection] of [...connections, ...connections].entries()) {
    connection.received = "";
    connection.write(
      `POST /soap/Markup HTTP/1.1\r\nHost: t\r\nContent-Length: ${Buffer.byteLength(REQUEST)}\r\n\r\n${latin1(REQUEST)}`,
    );
    await connection.until("Envelope>");
    await tap.report(i + 1);
  }
  const sockets = producer.calls.map(({ socket }) => socket);
  expect(sockets.map((socket) => sockets.indexOf(socket))).toEqual([0, 1, 0, 1]);
});

test("a producer that drops the connection drops the consumer's, after what it did send", async () => {
  const { tap, peer, consumer } = await bare();
  consumer.write(`POST /x HTTP/1.1\r\nHost: t\r\n${ACTION}\r\nContent-Length: 0\r\n\r\n`);
  await (await peer()).until("POST");
  (await peer()).socket.end("HTTP/1.1 200 OK\r\nContent-Length: 100\r\n\r\nhalf");
  await consumer.closed;
  expect(consumer.received).toMatch(/Content-Length: 100\r\n.*half$/s);
  expect((await tap.report(1)).calls).toMatchObject([{ outcome: "cut short", replyBytes: 4 }]);
});

test("a producer that refuses a request before reading it is heard", async () => {
  const { tap, peer, consumer } = await bare();
  consumer.write(`POST /x HTTP/1.1\r\nHost: t\r\n${ACTION}\r\nContent-Length: 100000\r\n\r\nstart`);
  await (await peer()).until("start");
  (await peer()).socket.end("HTTP/1.1 413 Too Large\r\nConnection: close\r\nContent-Length: 2\r\n\r\nno");
  await consumer.until("\r\n\r\nno");
  expectOnly(await tap.report(1), "error call-failed", /413.*Raise the limit/);
});

test.each([
  ["SSH-2.0-OpenSSH\r\n", /does not speak HTTP/],
  ["HTTP/1.1 200 OK\r\nX-Odd: \x01\r\nContent-Length: 0\r\n\r\n", /not HTTP that can be passed on/],
])("the reply %j gets a 502 that says why", async (reply, cause) => {
  const { tap, peer, consumer } = await bare();
  consumer.write(`POST /x HTTP/1.1\r\nHost: t\r\n${ACTION}\r\nContent-Length: 0\r\n\r\n`);
  await (await peer()).until("POST");
  (await peer()).write(reply);
  await consumer.until("wsrp tap:");
  expect(consumer.received).toMatch(/^HTTP\/1.1 502/);
  expect((await tap.report(1)).findings[0].message).toMatch(cause);
});

test("a producer that is down", async () => {
  const tap = await startTap(`http://127.0.0.1:${await freePort()}/wsdl`);
  expect(await tap.call("getMarkup")).toMatchObject({ status: 502, text: expect.stringContaining("ECONNREFUSED") });
  expectOnly(await tap.report(), "error call-failed", /cannot connect/);
});

test("a producer that hangs is waited for as long as the consumer waits, or until the tap stops", async () => {
  const producer = await scriptedProducer({ handlers: { getMarkup: hang } });
  const tap = await startTap(producer.wsdl);
  const patience = new AbortController();
  const calls = [tap.call("getMarkup", {}, { signal: patience.signal }), tap.call("getMarkup")].map((call) =>
    call.catch(() => "failed"),
  );
  await eventually(() => expect(producer.calls).toHaveLength(2));
  patience.abort();
  expectOnly(await tap.report(1), "error timeout", /had not answered when the consumer hung up/);
  await eventually(() => expect(producer.calls.filter(({ cancelled }) => cancelled)).toHaveLength(1));
  tap.relay.stop();
  expect(codesOf(await tap.report(2))).toEqual(["error timeout", "warning unanswered"]);
  expect(await Promise.all(calls)).toEqual(["failed", "failed"]);
});

test("a consumer that tries https, or leaves in the middle of its request", async () => {
  const { tap, peer, consumer } = await bare();
  rawConnection(tap.port).write("\x16\x03\x01\x02\x00\x01\x00");
  await eventually(() => expect(tap.remarks).toEqual([expect.stringContaining("tried https")]));
  consumer.write(`POST /x HTTP/1.1\r\nHost: t\r\n${ACTION}\r\nContent-Length: 100\r\n\r\nstart`);
  await (await peer()).until("start");
  consumer.socket.destroy();
  expectOnly(await tap.report(1), "error request-unreadable", /before its request was complete/);
});

test("huge bodies pass whole, and only their start is kept", async () => {
  const block = randomBytes(1024 ** 2);
  const blocks = [Buffer.from(REQUEST), ...Array(40).fill(block)];
  const echo = await listen((request, response) => request.pipe(response));
  const tap = await startTap(`${echo.url}/wsdl`);
  const options = {
    method: "POST",
    headers: { "content-type": "text/xml" },
    body: Readable.from(blocks),
    duplex: "half",
  };
  const digest = (all) => all.reduce((hash, one) => hash.update(one), createHash("sha1")).digest("hex");
  expect(digest([(await tap.fetch("/x", options)).bytes])).toBe(digest(blocks));
  const { calls, findings } = await tap.report();
  expect(calls).toMatchObject([{ operation: "getMarkup", portlet: "a", outcome: "HTTP 200, not read" }]);
  expect(findings.map(({ code }) => code)).toEqual(["not-read", "not-read"]);
  expect([tap.exchanges[0].request, tap.exchanges[0].reply].map(({ body }) => body.bytes.length)).toEqual([
    32_768, 32_768,
  ]);
});

test("a small body that expands without end is passed on, and not expanded", async () => {
  const bomb = gzipSync(Buffer.alloc(64 * 1024 ** 2, " "));
  const producer = await listen(
    (request, response) => request.resume() && response.setHeader("content-encoding", "gzip").end(bomb),
  );
  const tap = await startTap(`${producer.url}/wsdl`);
  expect((await tap.call("getMarkup")).bytes).toHaveLength(64 * 1024 ** 2);
  expectOnly(await tap.report(), "note not-read", /larger than the limit/);
});

test("plain HTTP goes through an outgoing proxy, and a password that crosses the network so is found", async () => {
  const seen = [];
  // The producer is its own proxy, so that it can go by a name that is not loopback.
  const intercept = (request) =>
    void (
      seen.push([request.url, request.headers["proxy-authorization"]]),
      (request.url = new URL(request.url).pathname)
    );
  const producer = await scriptedProducer({ intercept });
  const tap = await startTap("http://producer.invalid/wsdl", { proxy: producer.url.replace("//", "//u:p@") });
  await tap.call("getMarkup", {}, { headers: { authorization: `Basic ${btoa("a:b")}` } });
  expect(seen).toEqual([["http://producer.invalid/soap/Markup", `Basic ${btoa("u:p")}`]]);
  expectOnly(await tap.report(), "warning password-in-clear", /producer.invalid/);
});

describeWith(["openssl"], "a producer on https", () => {
  let files, tls;
  beforeAll(() => {
    files = makeCertificates();
    tls = { ca: files.path("ca.pem") };
  });
  const reportOn = async (producer, settings) => {
    const tap = await startTap(producer.wsdl, settings);
    await tap.call("getMarkup");
    return tap.report();
  };

  test("is checked against the authority and its name", async () => {
    const producer = await scriptedProducer({ tls: files.serving("server") });
    expectOnly(await reportOn(producer), "error tls", /--ca/);
    expect(await reportOn(producer, { tls })).toMatchObject({ findings: [], calls: [{ outcome: "ok" }] });
    expectOnly(
      await reportOn(await scriptedProducer({ tls: files.serving("misnamed") }), { tls }),
      "error tls",
      /host name/,
    );
  });

  test("is shown the client certificate", async () => {
    const producer = await scriptedProducer({
      tls: { ...files.serving("server"), ca: files.text("ca.pem"), requestCert: true },
    });
    expect((await reportOn(producer, { tls })).findings).toMatchObject([
      { advice: expect.stringContaining("certificate") },
    ]);
    const identity = { ...tls, certificate: files.path("client.pem"), key: files.path("client.key") };
    expect(await reportOn(producer, { tls: identity })).toMatchObject({ findings: [], calls: [{ outcome: "ok" }] });
  });

  test("is reached through a proxy's tunnel, and its Secure cookie passes with a note", async () => {
    const getMarkup = (_, call) => (call.setCookie("a=1; Secure"), "x");
    const producer = await scriptedProducer({ tls: files.serving("server"), handlers: { getMarkup } });
    const proxy = await listen(() => {});
    const tunnels = [];
    proxy.server.on("connect", ({ url }, socket) => {
      tunnels.push(url);
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      const onward = connect(producer.port, "127.0.0.1").on("error", () => socket.destroy());
      socket
        .on("error", () => {})
        .pipe(onward)
        .pipe(socket);
    });
    expectOnly(await reportOn(producer, { tls, proxy: proxy.url }), "note cookie-scope", /only for https.*to the tap/);
    expect(tunnels).toEqual([`127.0.0.1:${producer.port}`]);
  });
});

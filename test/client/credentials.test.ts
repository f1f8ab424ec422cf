import { createHash } from "node:crypto";
import { request as httpRequest } from "node:http";
import { connect as connectSocket } from "node:net";
import { pipeline } from "node:stream";
import { SignedXml } from "xml-crypto";
import { adviceFor } from "../../consumer/client/remote/index.js";
import { parseEnvelope } from "../../src/protocol/soap/envelope.js";
import { onCleanup } from "../support/cleanup.js";
import { describeWith } from "../support/needs.js";
import { hang, scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { makeCertificates } from "./certificates.js";
import { actionRequest, connect, rejection, remote, windowRequest } from "./setup.js";

async function securityOf(wsSecurity, options) {
  const producer = await scriptedProducer();
  await (await connect(producer, { wsSecurity })).getMarkup(windowRequest(), options);
  const security = parseEnvelope(producer.calls[0].xml).header?.child("Security");
  const token = security?.child("UsernameToken")?.children.map((child) => [child.name, child.text]);
  return { timestamp: security?.child("Timestamp"), token: token && Object.fromEntries(token) };
}

/** An outgoing proxy to one producer, for the user `u` with the password `p@ss`. */
async function proxyTo(producer) {
  const seen = [];
  const allows = (request) => (
    seen.push(`${request.method} ${request.url}`),
    request.headers["proxy-authorization"] === `Basic ${btoa("u:p@ss")}`
  );
  const { server, port } = await listen((request, response) => {
    if (!allows(request)) return response.writeHead(407).end("who are you?");
    const { method, headers } = request;
    const onward = httpRequest({
      host: "127.0.0.1",
      port: producer.port,
      path: new URL(request.url).pathname,
      method,
      headers,
    });
    onward.on("response", (reply) => reply.pipe(response.writeHead(reply.statusCode, reply.headers)));
    pipeline(request, onward, () => onward.on("error", () => {}));
  });
  server.on("connect", (request, socket) => {
    onCleanup(() => socket.destroy());
    if (!allows(request)) return socket.end("HTTP/1.1 407 Who\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    pipeline(socket, connectSocket(producer.port, "127.0.0.1"), socket, () => {});
  });
  return { seen, url: `http://u:p%40ss@127.0.0.1:${port}`, withoutLogin: `http://127.0.0.1:${port}` };
}

test("Basic credentials from the environment go to the WSDL and to the ports", async () => {
  process.env.WSRP_TEST_PASSWORD = "pä:ss";
  const expected = `Basic ${Buffer.from("portal:pä:ss").toString("base64")}`;
  const producer = await scriptedProducer({
    intercept: (request, response) => request.headers.authorization !== expected && response.writeHead(401).end(),
  });
  expect(adviceFor(await rejection(connect(producer)))).toContain("credentials");
  const client = await connect(producer, { basic: { username: "portal", password: { env: "WSRP_TEST_PASSWORD" } } });
  expect(await client.getMarkup(windowRequest())).toHaveProperty("markupContext");
});

describe("a UsernameToken", () => {
  test("carries a fixed name and its password, with a timestamp", async () => {
    const { token, timestamp } = await securityOf({ username: "portal", password: "<&>" }, { userName: "user-a" });
    expect(token).toMatchObject({ Username: "portal", Password: "<&>" });
    expect(Date.parse(timestamp.child("Expires").text)).toBeGreaterThan(Date.now());
  });

  test("carries a digest that the profile's formula gives", async () => {
    const { token } = await securityOf({ username: "portal", password: "pä", digest: true });
    const digest = createHash("sha1").update(
      Buffer.concat([Buffer.from(token.Nonce, "base64"), Buffer.from(`${token.Created}pä`)]),
    );
    expect(token.Password).toBe(digest.digest("base64"));
  });

  test("carries the end user's name as text, and is left out for the anonymous", async () => {
    const userName = "<![CDATA[a]]></wsse:Username><![CDATA[b]]>";
    const settings = { endUser: true, timestamp: false };
    expect(await securityOf(settings, { userName })).toEqual({ token: { Username: userName } });
    expect(await securityOf(settings)).toEqual({});
    expect((await securityOf({ ...settings, username: "guest" })).token).toEqual({ Username: "guest" });
  });
});

test("plain HTTP goes through an outgoing proxy with no tunnel, deadline and all", async () => {
  const producer = await scriptedProducer({
    handlers: { initCookie: hang },
    http: (_, response) => response.end("file"),
  });
  const proxy = await proxyTo(producer);
  const client = await connect(producer, { proxy: proxy.url });
  await client.getMarkup(windowRequest());
  expect(proxy.seen).toEqual([`GET ${producer.wsdl}`, `POST ${producer.url}/soap/Markup`]);
  await expect(client.initCookie({}, { timeoutSeconds: 0.05 })).rejects.toMatchObject({ kind: "timeout" });
  const reply = await remote(producer, { proxy: proxy.url }).fetchResource(new URL("/file", producer.url));
  expect([await reply.body.text(), proxy.seen.at(-1)]).toEqual(["file", `GET ${producer.url}/file`]);
  expect(adviceFor(await rejection(connect(producer, { proxy: proxy.withoutLogin })))).toContain(
    "proxy's user and password",
  );
});

describeWith(["openssl"], "certificates", () => {
  let files;
  beforeAll(() => (files = makeCertificates()));
  const demanding = () => ({ ...files.serving("server"), ca: files.text("ca.pem"), requestCert: true });
  const identity = () => ({
    ca: files.path("ca.pem"),
    certificate: files.path("client.pem"),
    key: files.path("client.key"),
  });

  test("a private CA is trusted only when it is given: as a file, as DER or as text", async () => {
    const producer = await scriptedProducer({ tls: files.serving("server") });
    const error = await rejection(connect(producer));
    expect([error.kind, adviceFor(error)]).toEqual(["tls", expect.stringContaining("tls.ca")]);
    const text = files.text("ca.pem");
    for (const ca of [
      files.path("ca.pem"),
      files.path("ca.der"),
      text.replaceAll("\n", "\r\n"),
      text.replaceAll("\n", "\\n"),
    ]) {
      expect((await connect(producer, { tls: { ca } })).version).toBe(2);
    }
  });

  test("a wrong host name, and a port without TLS, are named", async () => {
    const misnamed = await scriptedProducer({ tls: files.serving("misnamed") });
    expect(adviceFor(await rejection(connect(misnamed, { tls: { ca: files.path("ca.pem") } })))).toContain("host name");
    const plain = await scriptedProducer();
    expect(adviceFor(await rejection(connect({ wsdl: plain.wsdl.replace("http", "https") })))).toContain(
      "does not speak TLS",
    );
  });

  test("a client certificate is shown to the producer, and to no other origin", async () => {
    const producer = await scriptedProducer({
      tls: demanding(),
      handlers: { getMarkup: (_, call) => call.socket.getPeerCertificate().subject.CN },
    });
    expect(adviceFor(await rejection(connect(producer, { tls: { ca: files.path("ca.pem") } })))).toContain(
      "client certificate",
    );
    const client = await connect(producer, {
      tls: { ...identity(), key: files.path("locked.key"), passphrase: "phrase" },
    });
    expect((await client.getMarkup(windowRequest())).markupContext.itemString).toBe("client");
    const other = await scriptedProducer({
      tls: { ...demanding(), rejectUnauthorized: false },
      http: (request, response) => response.end(`${request.socket.authorized}`),
    });
    const portal = remote(
      producer,
      { tls: { ca: "ca.pem", certificate: "client.pem", key: "client.key" } },
      { baseFolder: files.folder },
    );
    expect(await (await portal.fetchResource(new URL("/file", other.url))).body.text()).toBe("false");
  });

  test.each([
    ["locked.key", "tls.passphrase: missing or wrong"],
    ["server.key", "tls.key: does not belong to the certificate"],
    ["client.pem", "tls.key: expected a private key in PEM"],
  ])("%s as the key is refused at the start", async (key, message) => {
    await expect(
      connect({ wsdl: "https://127.0.0.1:1/" }, { tls: { ...identity(), key: files.path(key) } }),
    ).rejects.toThrow(message);
  });

  test("TLS is tunnelled through an outgoing proxy", async () => {
    const producer = await scriptedProducer({ tls: demanding() });
    const proxy = await proxyTo(producer);
    await (await connect(producer, { proxy: proxy.url, tls: identity() })).getMarkup(windowRequest());
    expect(new Set(proxy.seen)).toEqual(new Set([`CONNECT 127.0.0.1:${producer.port}`]));
    expect(adviceFor(await rejection(connect(producer, { proxy: proxy.withoutLogin })))).toContain(
      "proxy's user and password",
    );
  });

  test("a signature covers the body, the timestamp and the token, and leaves text as it was", async () => {
    const verifies = (xml) => {
      const check = new SignedXml({ publicCert: files.text("client.pem") });
      check.loadSignature(/<ds:Signature .*<\/ds:Signature>/s.exec(xml)[0]);
      return check.checkSignature(xml) && check.getSignedReferences().length;
    };
    const producer = await scriptedProducer();
    const { certificate, key } = identity();
    const client = await connect(producer, { wsSecurity: { username: "portal", signature: { certificate, key } } });
    const values = ["a\r\nb\t", "\u0085\u2028 😀", `<p>${"x\n".repeat(200)}\u2028</wsse:Security>`];
    for (const value of values) await client.performBlockingInteraction(actionRequest("a", [{ name: value, value }]));
    expect(producer.calls.map((call) => call.request.interactionParams.formParameters[0])).toEqual(
      values.map((value) => ({ name: value, value })),
    );
    expect(producer.calls.map((call) => verifies(call.xml))).toEqual([3, 3, 3]);
    expect(verifies(producer.calls[0].xml.replace("wsrp:view", "wsrp:edit"))).toBe(false);
  });
});

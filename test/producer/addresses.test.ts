import { spawn } from "node:child_process";
import express from "express";
import { getGlobalDispatcher } from "undici";
import { packagePath } from "../../src/package-files.js";
import { parseXml } from "../../src/protocol/xml/parse.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder } from "../support/folders.js";
import { listen } from "../support/servers.js";
import { eventually } from "../support/waiting.js";
import { recordingEnvironment } from "../support/written-messages.js";
import { Consumer, startLab } from "./lab.js";

let lab;
beforeAll(async () => (lab = await startLab()));

/** Sends the path exactly as it is given. */
async function get(origin, path, headers = {}, method = "GET") {
  const response = await getGlobalDispatcher().request({ origin, path, headers, method });
  return { status: response.statusCode, headers: response.headers, text: await response.body.text() };
}
const locations = (xml) => [...xml.matchAll(/(?:schemaL|l)ocation="([^"]+)"/g)].map((match) => match[1]);

test.each([
  ["/portlets?WSDL", [2, 1]],
  ["/portlets/wsrp1?wsdl", [1]],
  ["/portlets/wsrp2?WSDL", [2]],
  ["/portlets/WSRPBaseService?WSDL", [1]],
  ["/lab/portlets/WSRPBaseService?WSDL", [1]],
  ["/lab/portlets?WSDL", [2, 1]],
])("%s has the ports of %j, and the producer serves all that it imports", async (path, versions) => {
  const { text } = await get(lab.url, path);
  expect([...text.matchAll(/binding="\w+:WSRP_v(\d)_/g)].map((match) => Number(match[1]))).toEqual(
    versions.flatMap((v) => [v, v, v, v]),
  );
  const urls = new Set(locations(text));
  for (const url of urls) {
    expect(url.startsWith(lab.url + path.replace(/\/portlets.*/, "/portlets/"))).toBe(true);
    const response = await fetch(url);
    expect(response.status).toBe(200);
    for (const next of locations(await response.text())) urls.add(new URL(next, url).href);
  }
  expect([...urls].some((url) => url.endsWith("/xml.xsd"))).toBe(true);
});

test("each version has a service of its own, and no two messages share a name", async () => {
  const load = async (url) => parseXml(await (await fetch(url)).text());
  const all = (root, kind) => root.children.filter((child) => child.name === kind);
  const imports = (root, base) => all(root, "import").map((one) => new URL(one.attribute("location"), base));
  async function messagesOf(url) {
    const root = await load(url);
    const imported = await Promise.all(imports(root, url).map(messagesOf));
    return [...all(root, "message").map((message) => message.attribute("name")), ...imported.flat()];
  }
  const services = all(await load(`${lab.url}/portlets?WSDL`), "service").map((service) => [
    service.attribute("name"),
    ...new Set(all(service, "port").map((port) => /_v(\d)_/.exec(port.attribute("binding"))[1])),
  ]);
  expect(services).toEqual([
    ["WSRPService", "2"],
    ["WSRP_v1_Service", "1"],
  ]);
  const names = await messagesOf(`${lab.url}/portlets?WSDL`);
  expect(names).toEqual([...new Set(names)]);
  // Classes that were generated from one version's WSDL keep their names.
  for (const version of [1, 2])
    expect(await messagesOf(`${lab.url}/portlets/wsrp${version}`)).toContain("AccessDenied");
});

test("addresses come from the Host header, and from X-Forwarded-* only behind a trusted proxy", async () => {
  const headers = {
    host: "node1:81",
    "x-forwarded-proto": "https",
    "x-forwarded-host": "example.com",
    "x-forwarded-prefix": "/wsrp",
  };
  const address = async ({ url }) => locations((await get(url, "/portlets/wsrp1?WSDL", headers)).text);
  expect(await address(lab)).toContain("http://node1:81/portlets/WSRPBaseService");
  expect(await address(await startLab({ trustProxy: true }))).toContain(
    "https://example.com/wsrp/portlets/WSRPBaseService",
  );
});

test.each(["/a/b", "/portlets", "/lab"])(
  "a public URL with the path %s wins, and the proxy may keep or remove that path",
  async (prefix) => {
    const { url } = await startLab({ publicUrl: `https://example.com${prefix}/` });
    for (const kept of [prefix, ""]) {
      expect(locations((await get(url, `${kept}/portlets/wsrp1?WSDL`)).text)).toContain(
        `https://example.com${prefix}/portlets/WSRPBaseService`,
      );
      expect(await new Consumer(url + kept).window("lab.Greeter").text()).toContain("Hello");
      expect((await get(url, `${kept}/lab/css/lab.css`)).status).toBe(200);
    }
  },
);

test("static files have a type, validators and ranges", async () => {
  const { headers } = await get(lab.url, "/lab/css/lab.css?v=1");
  expect(headers["content-type"]).toMatch(/^text\/css/);
  expect((await get(lab.url, "/lab/css/lab.css", { "if-none-match": headers.etag })).status).toBe(304);
  expect(await get(lab.url, "/lab/css/lab.css", { range: "bytes=1-3" })).toMatchObject({ status: 206, text: "lab" });
  expect((await get(lab.url, "/lab/css/lab.css", { range: "bytes=900-" })).status).toBe(416);
});

test.each([
  "/lab/WEB-INF/portlet.xml",
  "/lab/css/../WEB-INF/greeter.ts",
  "/lab/%57EB-INF/portlet.xml",
  "/lab/css",
  "/%/x",
  "/none/portlets",
  "/portlets/wsdl/../x",
  "/portlets/none",
])("%s is not found", async (path) => {
  expect((await get(lab.url, path)).status).toBe(404);
});

test("another method on a port is refused", async () => {
  expect((await get(lab.url, "/portlets/wsrp2", {}, "PUT")).status).toBe(405);
});

describe("mounted in Express", () => {
  const mount = (...before) =>
    listen(
      express()
        .use("/wsrp", ...before, lab.producer.listener)
        .use((_, response) => response.send("the app's own")),
    );

  test("it knows its path, and passes on what is not its own", async () => {
    const { url } = await mount(express.json());
    expect(locations((await get(url, "/wsrp/portlets?WSDL")).text)).toContain(`${url}/wsrp/portlets/WSRPBaseService`);
    expect(await new Consumer(`${url}/wsrp`).window("lab.Greeter").text()).toContain("Hello");
    expect((await get(url, "/wsrp/lab/css/lab.css")).text).toContain("teal");
    for (const path of ["/wsrp/else", "/wsrp/lab/none.css"]) expect((await get(url, path)).text).toBe("the app's own");
  });

  test("it takes the body from a parser that came first, or says that it cannot", async () => {
    const render = async (parser) => new Consumer(`${(await mount(parser)).url}/wsrp`).window("lab.Greeter").text();
    for (const parser of [express.text, express.raw]) expect(await render(parser({ type: "*/*" }))).toContain("Hello");
    await expect(render(express.urlencoded({ type: "*/*" }))).rejects.toThrow("before body parsers");
  });
});

test("the example of a producer in one's own server runs", async () => {
  const env = { ...process.env, ...recordingEnvironment(), PORT: "0", LICENCE_KEY: "A-1" };
  const child = spawn(process.execPath, [packagePath("examples/own-producer/server.js")], { cwd: tempFolder(), env });
  onCleanup(() => child.kill("SIGKILL"));
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  await eventually(() => expect(output).toContain("/portlets?WSDL"), 60_000);
  const consumer = new Consumer(/(http:\S+)\/portlets/.exec(output)[1]);
  const register = (stringValue) => consumer.register({ registrationProperties: [{ name: "licence", stringValue }] });
  await expect(register("B-2")).rejects.toThrow("not one of ours");
  expect(await (await register("A-1")).window("samples.Greeter").text()).toContain("Hello");
  child.kill("SIGTERM");
  await eventually(() => expect(child.exitCode).toBe(0));
});

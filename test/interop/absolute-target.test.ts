// A request line that holds a whole URL, as hand-written PHP clients send it.
import express from "express";
import { get } from "node:http";
import { text } from "node:stream/consumers";
import { once } from "node:events";
import { remotePortlets } from "../../consumer/index.js";
import { silentLog } from "../../src/observe/log.js";
import { testPortal } from "../portal/setup.js";
import { LAB, startLab } from "../producer/lab.js";
import { onCleanup } from "../support/cleanup.js";
import { startWsrp } from "../support/cli.js";
import { listen } from "../support/servers.js";

/** The `Host` header lacks the port, which the request line has. */
async function absolute(url) {
  const { hostname, port } = new URL(url);
  const [response] = await once(get({ host: hostname, port, path: url, headers: { host: hostname } }), "response");
  return `${response.statusCode} ${await text(response)}`;
}

test("the producer serves it, alone and in Express, and takes its own address from it", async () => {
  const lab = await startLab();
  const app = express()
    .use("/wsrp", lab.producer.listener)
    .use((request, response) => response.send(`the app's ${request.path}`));
  const mounted = `${(await listen(app)).url}/wsrp`;
  for (const base of [lab.url, mounted]) {
    expect(await absolute(`${base}/portlets?WSDL`)).toContain(`location="${base}/portlets/WSRPBaseService"`);
    expect(await absolute(`${base}/lab/css/lab.css`)).toMatch(/^200 .*teal/s);
  }
  expect(await absolute(lab.url)).toMatch(/^200 .*WSRP producer/s);
  expect(await absolute(`${mounted}/other`)).toBe("200 the app's /wsrp/other");
});

test("so do the health checks of a command, and the portal", async () => {
  expect(await absolute(`${(await startWsrp(["producer", LAB])).url}/healthz`)).toMatch(/^200/);
  const { url } = await testPortal(undefined, { pages: [{ name: "home", title: "Front page", public: true }] });
  expect(await absolute(`${url}/pages/home?a=b`)).toMatch(/^200 .*Front page/s);
});

test("and a page of portlets in someone else's Express application", async () => {
  const producers = [{ name: "p", wsdl: `${(await startLab()).url}/portlets?WSDL`, timeoutSeconds: 60 }];
  const portlets = await remotePortlets({ producers, log: silentLog });
  onCleanup(portlets.close);
  const page = { name: "home", windows: [{ id: "a", producer: "p", portlet: "lab.Greeter" }] };
  const app = express().use(
    "/home",
    portlets.page(page, (_, response, windows) => response.send(String(windows.a))),
  );
  expect(await absolute(`${(await listen(app)).url}/home`)).toMatch(/^200 .*Hello World/s);
});

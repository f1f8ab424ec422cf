// The HTTP server around any service: health, limits, overload and stopping.
import { once } from "node:events";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { serverSettings } from "../../cli/config/server-settings.js";
import { runServer } from "../../cli/server/run.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder } from "../support/folders.js";
import { eventually } from "../support/waiting.js";

/** A server whose service holds every request until the test answers it. */
async function start(settings = {}) {
  const held = [];
  const events = [];
  const server = serverSettings.parse({ port: 0, data: tempFolder(), log: { level: "silent" }, ...settings });
  const running = await runServer({ own: {}, server, baseFolder: "." }, async () => ({
    listener: (request, response) => held.push(response) && request.resume(),
    close: async () => void events.push("closed"),
  }));
  onCleanup(running.stop);
  const holding = (count) => eventually(() => expect(held).toHaveLength(count));
  return { ...running, held, holding, events };
}

async function sendRaw(url, request) {
  const socket = connect(new URL(url).port, "127.0.0.1");
  socket.write(request);
  return text(socket).catch(() => "");
}

test("health is answered with and without the public prefix, and metrics are not", async () => {
  const { url, notes } = await start({ publicUrl: "https://example.com/portal/" });
  for (const path of ["/healthz", "/readyz", "/portal/healthz?x"]) expect((await fetch(url + path)).status).toBe(200);
  expect(notes).toEqual([]);
});

test("under overload requests are shed, health still answers, and the metrics count it", async () => {
  const { url, held, holding, notes } = await start({ server: { maxRequests: 2 }, metrics: { port: 0 } });
  const first = [fetch(url), fetch(url)];
  await holding(2);
  const shed = await fetch(url);
  expect([shed.status, shed.headers.get("retry-after")]).toEqual([503, "1"]);
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
  const metrics = await (await fetch(notes[0].split(" ")[1])).text();
  expect(metrics).toMatch(/^wsrp_http_requests_shed_total 1$/m);
  expect(metrics).toMatch(/^wsrp_http_requests_in_progress 2$/m);

  for (const response of held) response.end();
  await Promise.all(first);
  const later = fetch(url);
  await holding(3);
  held[2].end("served");
  expect(await (await later).text()).toBe("served");
});

test("large headers, slow senders and stalled requests are turned away", async () => {
  const { url } = await start({ server: { maxHeaderBytes: "2KB", headersSeconds: 0.5, requestSeconds: 1 } });
  const [large, slowHeaders, slowBody, stalled] = await Promise.all([
    sendRaw(url, `GET / HTTP/1.1\r\nHost: a\r\nX: ${"x".repeat(3000)}\r\n\r\n`),
    sendRaw(url, "GET / HTTP/1.1\r\nHost"),
    sendRaw(url, "POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\nx"),
    sendRaw((await start({ server: { stalledSeconds: 0.5 } })).url, "GET / HTTP/1.1\r\nHost: a\r\n\r\n"),
  ]);
  expect([large, slowHeaders, slowBody, stalled].map((reply) => reply.slice(9, 12))).toEqual(["431", "408", "408", ""]);
});

test("connections past the limit are closed", async () => {
  const { url, holding, held } = await start({ server: { maxConnections: 1 } });
  const first = fetch(url);
  await holding(1);
  expect(await sendRaw(url, "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n")).toBe("");
  held[0].end();
  expect((await first).status).toBe(200);
});

test("stopping refuses new work, finishes what is in flight, and only then closes the service", async () => {
  const { url, held, holding, events, stop } = await start();
  const inFlight = fetch(url);
  await holding(1);
  const stopped = stop();
  await expect(once(connect(new URL(url).port, "127.0.0.1"), "connect")).rejects.toThrow("ECONNREFUSED");
  expect(events).toEqual([]);
  held[0].end("finished");
  expect(await (await inFlight).text()).toBe("finished");
  await stopped;
  expect(events).toEqual(["closed"]);
});

test("a request that never ends does not keep the server from stopping", async () => {
  const { url, holding, events, stop } = await start({ server: { shutdownSeconds: 0.3 } });
  const inFlight = fetch(url).catch(() => "cut off");
  await holding(1);
  await stop();
  expect([await inFlight, events]).toEqual(["cut off", ["closed"]]);
});

import { scriptedProducer } from "../support/scripted-producer.js";
import { freePort, listen } from "../support/servers.js";
import { eventually } from "../support/waiting.js";
import { rejection, remote } from "./setup.js";

async function start(http, settings) {
  const producer = await scriptedProducer({ http });
  const portal = remote(producer, settings);
  await portal.ready();
  return {
    producer,
    portal,
    fetch: (options, path = "/file") => portal.fetchResource(new URL(path, producer.url), options),
  };
}

test("method, body, range and status pass, and the browser's credentials do not", async () => {
  const { producer, fetch } = await start((request, response) =>
    request.pipe(response.writeHead(206, { etag: '"1"' })),
  );
  const headers = { Range: "bytes=0-3", Cookie: "portal=1", authorization: "Bearer x", host: "portal.example" };
  const reply = await fetch({ method: "PUT", body: Buffer.from("data"), headers }, "/a%20b?c=1");
  expect([reply.status, reply.headers.etag, await reply.body.text()]).toEqual([206, '"1"', "data"]);
  const [seen] = producer.fetches;
  expect(seen).toMatchObject({
    method: "PUT",
    url: "/a%20b?c=1",
    headers: { range: "bytes=0-3", "content-length": "4", host: new URL(producer.url).host },
  });
  expect(seen.headers.cookie ?? seen.headers.authorization).toBeUndefined();
});

test("a redirect is left to the caller, and only the producer's own origin gets its password", async () => {
  const other = await listen((request, response) => response.end(request.headers.authorization ?? "none"));
  const basic = { username: "a", password: "b" };
  const { producer, fetch } = await start((_, response) => response.writeHead(302, { location: other.url }).end(), {
    basic,
  });
  const reply = await fetch();
  reply.body.destroy();
  expect([reply.status, producer.fetches[0].headers.authorization]).toEqual([302, "Basic YTpi"]);
  expect(await (await fetch({}, reply.headers.location)).body.text()).toBe("none");
});

test("a body is passed on as it comes, and holds its place only until it is dropped", async () => {
  let closed = 0;
  const endless = (_, response) => response.on("close", () => closed++).write("first");
  const { fetch } = await start(endless, { limits: { resourceConnections: 1, waitingCalls: 1 } });
  const first = await fetch();
  const second = fetch();
  await expect(fetch()).rejects.toMatchObject({ kind: "busy" });
  for await (const chunk of first.body) {
    expect(String(chunk)).toBe("first");
    break;
  }
  (await second).body.destroy();
  await eventually(() => expect(closed).toBe(2));
});

test("a hang, a refused connection and an endless body each end with an error, and free their place", async () => {
  const http = (request, response) => request.url === "/endless" && response.write("x");
  const { fetch } = await start(http, { limits: { resourceConnections: 1, resourceSeconds: 0.1 } });
  await expect(fetch({ timeoutMs: 50 })).rejects.toMatchObject({ kind: "timeout" });
  await expect(fetch({}, `http://127.0.0.1:${await freePort()}/`)).rejects.toMatchObject({ kind: "unreachable" });
  expect(await rejection((await fetch({}, "/endless")).body.text())).toMatchObject({ kind: "timeout" });
});

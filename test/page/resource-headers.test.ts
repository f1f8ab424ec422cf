import { producerSettings } from "../../consumer/page/model/producer-settings.js";
import { withResource } from "./with-resource.js";

const attributes = (headers) =>
  Object.entries(headers).flatMap(([name, values]) => [values].flat().map((value) => ({ name, value })));

/** Each gives a resource that answers with `headers`, and `received()`: the headers of its last request. */
const ways = {
  async proxy(headers, options) {
    const http = (_, response) => response.writeHead(200, headers).end("x");
    const all = await withResource(({ url }) => ({ url: `${url}/ajax` }), { http, ...options });
    return { ...all, received: () => all.producer.fetches.at(-1).headers };
  },
  async getResource(headers, options) {
    const getResource = () => ({ resourceContext: { itemString: "x", clientAttributes: attributes(headers) } });
    const all = await withResource(() => ({ resourceID: "ajax" }), { getResource, ...options });
    const sent = () => all.last("getResource").resourceParams.clientData.clientAttributes;
    return { ...all, received: () => Object.fromEntries(sent().map(({ name, value }) => [name, value])) };
  },
};

describe.each(Object.keys(ways))("by %s", (way) => {
  test("frameworks' headers pass both ways, and one that claims an identity does not", async () => {
    const ajax = { "faces-request": "partial/ajax", "zk-sid": "7", "x-gwt-permutation": "A1", "x-csrf-token": "t" };
    const forged = { "remote-user": "admin", "x-forwarded-for": "127.0.0.2", "x-http-method-override": "DELETE" };
    const { get, received } = await ways[way]({ "ZK-SID": "7", "X-CSRF-Token": "next", "X-Internal": "1" });
    const { headers } = await get({ method: "POST", headers: { ...ajax, ...forged } });
    expect(received()).toMatchObject(ajax);
    expect(Object.keys(forged).filter((name) => name in received())).toEqual([]);
    expect(["zk-sid", "x-csrf-token", "x-internal"].map((name) => headers.get(name))).toEqual(["7", "next", null]);
  });

  test("a producer's resourceHeaders pass too", async () => {
    const { get, received } = await ways[way]({ "X-Grid": "out" }, { settings: { resourceHeaders: ["X-Grid"] } });
    const { headers } = await get({ headers: { "x-grid": "in" } });
    expect([received()["x-grid"], headers.get("x-grid")]).toEqual(["in", "out"]);
  });

  test("what restricts a cache or a document reaches the browser", async () => {
    const { get } = await ways[way]({
      Vary: ["Accept-Language", "X-Requested-With"],
      Age: "30",
      "Content-Security-Policy": ["sandbox", "img-src 'none'"],
      "X-Content-Type-Options": "nosniff",
    });
    const { headers } = await get();
    expect(headers.get("vary")).toMatch(/^Accept-Language, X-Requested-With(, accept-encoding)?$/);
    expect(["age", "content-security-policy", "x-content-type-options"].map((name) => headers.get(name))).toEqual([
      "30",
      "sandbox, img-src 'none'",
      "nosniff",
    ]);
  });
});

test("a shared cache keeps no resource that varies by cookie, and one from getResource only by language", async () => {
  const cacheControl = { expires: 60, userScope: "wsrp:forAll" };
  const reply = { resourceContext: { itemString: "x", cacheControl } };
  const { get } = await withResource(() => ({ resourceID: "r" }), { getResource: () => reply });
  const caching = async () => {
    const { headers } = await get();
    return [headers.get("cache-control"), headers.get("vary")];
  };
  expect(await caching()).toEqual(["public, max-age=60", "accept-language"]);
  reply.resourceContext.clientAttributes = attributes({ Vary: "Cookie" });
  expect(await caching()).toEqual(["private, max-age=60", "Cookie, accept-language"]);
});

test.each(["Cookie", "set-cookie", "Authorization", "Host", "Transfer-Encoding", "a b"])(
  "resourceHeaders refuses %s",
  (name) => {
    const { error } = producerSettings.safeParse({ name: "p", wsdl: "http://127.0.0.1/", resourceHeaders: [name] });
    expect(error.issues.map(({ path }) => path)).toEqual([["resourceHeaders", 0]]);
  },
);

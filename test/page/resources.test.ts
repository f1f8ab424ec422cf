import { gzipSync } from "node:zlib";
import { fault, hang, markup, UPSTREAM_TEXT } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { eventually, gate } from "../support/waiting.js";
import { preferencesOf, withClones } from "./cloning-producer.js";
import { anchor, linksOf, pageOf, setUp, token, visitorOf } from "./page-host.js";
import { textOf, withResource } from "./with-resource.js";

const BYTES = Buffer.from([0, 255, 254, ...Buffer.from("wsrp_rewrite_"), 10]);

describe("by HTTP proxy", () => {
  const proxied = (http, more = {}, options = {}) =>
    withResource(({ url }) => ({ url: `${url}/file?a=1&b=2`, ...more }), { http, ...options });

  test("passes bytes, status and caching headers, and keeps each side's cookies and credentials from the other", async () => {
    const headers = {
      "cache-control": "public, max-age=60",
      etag: '"e"',
      "set-cookie": "extra=1",
      "www-authenticate": "Basic",
      "x-powered-by": "x",
    };
    const { get, url, producer } = await proxied((_, response) => response.writeHead(404, headers).end(BYTES));
    const response = await get({ headers: { authorization: "Basic YTpi" } }, "?c=3");
    expect([response.status, Buffer.from(await response.arrayBuffer())]).toEqual([404, BYTES]);
    expect(Object.keys(headers).map((name) => response.headers.get(name))).toEqual([
      "private, max-age=60",
      '"e"',
      null,
      null,
      null,
    ]);
    await get();
    expect(producer.fetches.map(({ url, headers }) => [url, headers.cookie, headers.authorization])).toEqual([
      ["/file?a=1&b=2&c=3", "JSESSIONID=theirs", undefined],
      ["/file?a=1&b=2", "JSESSIONID=theirs; extra=1", undefined],
    ]);
    expect(url).not.toContain("Nav");
  });

  test("streams, and stops fetching when the browser leaves", async () => {
    const closed = gate();
    const { get } = await proxied((_, response) => response.on("close", closed.open).write("first"));
    const reader = (await get()).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe("first");
    await reader.cancel();
    await closed.opened;
  });

  test("a body that breaks off is not passed as whole", async () => {
    const { get } = await proxied((_, response) => response.write("first", () => response.destroy()));
    await expect(
      get().then(async (response) => (response.ok ? response.text() : Promise.reject(new Error("refused")))),
    ).rejects.toThrow();
  });

  test("passes ranges, conditions, the verb and the body", async () => {
    const { get, producer } = await proxied((request, response) => {
      if (request.method === "PUT") return request.pipe(response);
      if (request.headers["if-none-match"]) return response.writeHead(304).end();
      response.writeHead(206, { "content-range": "bytes 1-2/9" }).end("bc");
    });
    const part = await get({ headers: { range: "bytes=1-2" } });
    expect([await textOf(part), part.headers.get("content-range"), producer.fetches[0].headers.range]).toEqual([
      "206 bc",
      "bytes 1-2/9",
      "bytes=1-2",
    ]);
    expect((await get({ headers: { "if-none-match": '"e"' } })).status).toBe(304);
    expect(await textOf(await get({ method: "PUT", body: "{}" }))).toBe("200 {}");
  });

  test.each([
    ["compressed", (text) => gzipSync(text), { "content-encoding": "gzip" }, "utf8"],
    ["Latin-1", (text) => Buffer.from(text, "latin1"), {}, "latin1"],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le"), {}, "utf8"],
  ])("rewrites a %s stylesheet, and counts its bytes afterwards", async (_, encode, headers, encoding) => {
    const css = `#wsrp_rewrite_é{background:url(${token("resource", { url: "/x.png" })})}`;
    const http = (_, response) =>
      response.writeHead(200, { "content-type": "text/css", etag: '"e"', ...headers }).end(encode(css));
    const { get, last, visitor, producer } = await proxied(http, { requiresRewrite: "true" });
    const response = await get({ headers: { range: "bytes=0-1" } });
    const body = Buffer.from(await response.arrayBuffer());
    const [, prefix, image] = /^#(\w+)é\{background:url\((.*)\)\}$/.exec(body.toString(encoding));
    expect(prefix).toBe(last("getMarkup").runtimeContext.namespacePrefix);
    expect(["content-length", "content-encoding", "etag"].map((name) => response.headers.get(name))).toEqual([
      String(body.length),
      null,
      null,
    ]);
    await visitor.request(image);
    expect(producer.fetches.map(({ url, headers }) => [url, headers.range])).toEqual([
      ["/file?a=1&b=2", undefined],
      ["/x.png", undefined],
    ]);
  });

  test("refuses to rewrite past the limit, decompressed", async () => {
    const http = (_, response) =>
      response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync("x".repeat(5000)));
    const { get } = await proxied(http, { requiresRewrite: "true" }, { limits: { rewrittenResourceBytes: 1000 } });
    expect(await textOf(await get())).toMatch(/^502 .*limits.rewrittenResourceBytes/);
  });

  test.each(["directly", "by a redirect"])("another origin, reached %s, must be listed", async (how) => {
    const seen = [];
    const other = await listen((request, response) => response.end(String(seen.push(request.headers.authorization))));
    const http = (_, response) => response.writeHead(302, { location: `${other.url}/x` }).end();
    const settings = { basic: { username: "u", password: "p" } };
    const { get, host } = await proxied(http, how === "directly" ? { url: other.url } : {}, { settings });
    expect(await textOf(await get())).toMatch(new RegExp(`^403 .*${other.url}.*resourceOrigins`));
    host.setProducer("p", { resourceOrigins: [`${other.url}/`] });
    expect([await textOf(await get()), seen]).toEqual(["200 1", [undefined]]);
  });

  test("follows only so many redirects, and no other scheme", async () => {
    const loop = await proxied(
      (_, response) => response.writeHead(307, { location: "again" }).end(),
      {},
      { limits: { resourceRedirects: 2 } },
    );
    expect([await textOf(await loop.get()), loop.producer.fetches.length]).toEqual([
      expect.stringMatching(/^502 .*resourceRedirects/),
      3,
    ]);
    expect((await (await proxied(undefined, { url: "data:,x" })).get()).status).toBe(403);
  });

  test("an address that was altered, or moved to another window, is refused", async () => {
    const { url, visitor, producer } = await proxied(undefined, {}, { windows: ["a", "b"] });
    const altered = [
      url.replace(".u~", ".u~AAAA"),
      url.replace(".wa", ".wb"),
      url.replace(/\.g(?!.*\.g)/, ".x.g"),
      url.replace(/.\/-\//, "/-/"),
      url.replace(".e1", ".e0"),
      url.slice(0, -1),
    ];
    for (const each of altered) expect((await visitor.request(each)).status).toBe(403);
    expect((await visitor.request(url.replace("/-/", ".ux/-/"))).status).toBe(400);
    expect(producer.fetches).toEqual([]);
  });

  test("a sandboxed producer's document cannot run as the portal", async () => {
    const { get } = await proxied((_, response) => response.end(), {}, { settings: { isolation: "sandbox" } });
    expect((await get()).headers.get("content-security-policy")).toMatch(/^sandbox /);
  });
});

describe("by getResource", () => {
  const served = (resourceContext, parameters = { resourceID: "/a b&c" }, options = {}) =>
    withResource(() => parameters, {
      getResource: typeof resourceContext === "function" ? resourceContext : () => ({ resourceContext }),
      ...options,
    });

  test.each([
    [
      { resourceID: "/a b&c%41", resourceState: "s" },
      { resourceID: "/a b&c%41", resourceState: "s", navigationalContext: { opaqueValue: "Nav" } },
    ],
    [{}, { resourceID: "", resourceCacheability: "page" }],
    [{ resourceID: "r", navigationalState: "Year" }, { navigationalContext: { opaqueValue: "Year" } }],
    [
      { resourceID: "r", navigationalState: "Year", resourceCacheability: "full" },
      { navigationalContext: { opaqueValue: "Year" } },
    ],
    [{ resourceID: "r", resourceCacheability: "portlet" }, { navigationalContext: { opaqueValue: "Nav" } }],
    [
      { resourceID: "r", url: "/x", preferOperation: "true", resourceCacheability: "full" },
      { resourceCacheability: "full" },
    ],
  ])("sends %o", async (parameters, expected) => {
    const { get, last, url } = await served({ itemString: "é" }, parameters);
    expect(await textOf(await get())).toBe("200 é");
    expect(last("getResource").resourceParams).toMatchObject(expected);
    expect(url.includes("Nav")).toBe(parameters.resourceCacheability !== "full");
  });

  test("the verb, repeated values, files and a raw body reach the portlet, and no cookie does", async () => {
    const { get, last } = await served({});
    const form = new FormData();
    for (const value of ["1", "2", new File(["file"], "f.txt")]) form.append("a", value);
    const sent = async (init, query) => {
      await get(init, query);
      const { clientData, formParameters = [], uploadContexts = [] } = last("getResource").resourceParams;
      expect(JSON.stringify(clientData)).not.toContain("wsrp_visitor");
      return [
        clientData.requestVerb,
        ...formParameters.map(({ value }) => value),
        ...uploadContexts.map((it) => String(it.uploadData)),
      ].join();
    };
    expect(await sent({ method: "POST", body: form })).toBe("POST,1,2,file");
    expect(await sent({ method: "POST", body: new URLSearchParams("a=1&a=2") })).toBe("POST,1,2");
    expect(await sent({ method: "PUT", body: '{"a":1}', headers: { "content-type": "application/json" } })).toBe(
      'PUT,{"a":1}',
    );
    expect(await sent({}, "&added=by-script")).toBe("GET,by-script");
  });

  test("another site may not post to it", async () => {
    const { get, host } = await served({});
    const post = async (headers) => (await get({ method: "POST", headers })).status;
    expect([
      await post({ origin: "http://127.0.0.1:1" }),
      await post({ "sec-fetch-site": "same-site" }),
      await post({ origin: host.url }),
    ]).toEqual([403, 403, 200]);
  });

  test("passes the status and safe headers, and bytes as they are", async () => {
    const given = {
      "portlet.http-status-code": "410",
      "Content-Disposition": 'attachment; filename="日本.bin"',
      "Set-Cookie": "a=1",
      Expires: "x\r\ny: z",
    };
    const { get } = await served({
      itemBinary: BYTES,
      clientAttributes: Object.entries(given).map(([name, value]) => ({ name, value })),
    });
    const response = await get();
    expect([response.status, Buffer.from(await response.arrayBuffer())]).toEqual([410, BYTES]);
    expect(
      ["content-type", "content-disposition", "set-cookie", "expires"].map((name) => response.headers.get(name)),
    ).toEqual([
      "application/octet-stream",
      `attachment; filename="__.bin"; filename*=UTF-8''%E6%97%A5%E6%9C%AC.bin`,
      null,
      null,
    ]);
  });

  test("a compressed body is rewritten if it holds a token, and otherwise passes as it is", async () => {
    const clientAttributes = [{ name: "Content-Encoding", value: "gzip" }];
    const reply = { mimeType: "text/javascript", requiresRewriting: true, clientAttributes };
    const { get } = await served(reply, undefined, { limits: { rewrittenResourceBytes: 1000 } });
    const sent = async (text) => {
      reply.itemBinary = gzipSync(text);
      const response = await get();
      return [await textOf(response), response.headers.get("content-encoding")];
    };
    expect(await sent(`é ${token("render")}`)).toEqual(["200 é /page/a", null]);
    expect(await sent("é")).toEqual(["200 é", "gzip"]);
    expect(await sent("x".repeat(5000))).toEqual([expect.stringMatching(/^502 .*rewrittenResourceBytes/), null]);
  });

  test("rewrites, and guesses a missing type from the id", async () => {
    const { get } = await served(
      { itemString: `é ${token("render")}`, requiresRewriting: true },
      { resourceID: "a.css" },
    );
    const response = await get();
    expect([await response.text(), response.headers.get("content-type")]).toEqual([
      "é /page/a",
      "text/css; charset=utf-8",
    ]);
  });

  test.each([
    ["bytes=1-2", "206 bc"],
    ["bytes=4-", "206 ef"],
    ["bytes=-1", "206 f"],
    ["bytes=6-", "416 "],
    ["bytes=0-0,2-3", "200 abcdef"],
  ])("answers the range %s", async (range, expected) => {
    expect(await textOf(await (await served({ itemString: "abcdef" })).get({ headers: { range } }))).toBe(expected);
  });

  test("cacheControl becomes caching headers, and the tag comes back", async () => {
    const cacheControl = { expires: 60, userScope: "wsrp:forAll", validateTag: 'v "1"' };
    const getResource = ({ resourceParams }) => ({
      resourceContext:
        resourceParams.validateTag === 'v "1"'
          ? { useCachedItem: true, cacheControl }
          : { itemString: "x", cacheControl },
    });
    const { get, url, host } = await served(getResource);
    const { headers } = await get();
    expect(headers.get("cache-control")).toBe("public, max-age=60");
    expect((await get({ headers: { "if-none-match": headers.get("etag") } })).status).toBe(304);
    expect((await visitorOf(host, { user: { id: "user-a" } }).request(url)).headers.get("cache-control")).toBe(
      "private, max-age=60",
    );
  });

  test.each([
    [502, fault(), 30],
    [504, hang, 1],
  ])("a failure is a %i without the producer's text", async (status, handler, timeoutSeconds) => {
    const { get, host } = await served(handler);
    host.page = pageOf([{ id: "a", timeoutSeconds }]);
    const text = await textOf(await get());
    expect([Number(text.slice(0, 3)), text.includes(UPSTREAM_TEXT)]).toEqual([status, false]);
  });

  test("of two first writes at once, one clone is kept and the other destroyed", async () => {
    const { visitor, producer, clones } = await withClones();
    const { getMarkup, clonePortlet } = producer.handlers;
    const both = gate();
    producer.handlers.getMarkup = (request) => markup(anchor("resource", { resourceID: "r" }) + getMarkup(request));
    producer.handlers.getResource = async (request) => {
      const portletContext = clonePortlet(request);
      clones.get(portletContext.portletHandle).x = "1";
      if (clones.size === 2) both.open();
      return both.opened.then(() => ({ resourceContext: {}, portletContext }));
    };
    const [url] = linksOf((await visitor.view()).a);
    await Promise.all([1, 2].map(() => visitor.request(url, { method: "POST" })));
    await eventually(() => expect(clones.size).toBe(1));
    expect(await preferencesOf(visitor)).toEqual({ x: "1" });
  });
});

test("a post to a proxied resource evicts the window's cached markup, and a GET does not", async () => {
  const { producer, visitor } = await setUp({ http: (_, response) => response.end() });
  const cacheControl = { expires: -1, userScope: "wsrp:perUser" };
  producer.handlers.getMarkup = () => markup(anchor("resource", { url: `${producer.url}/cart` }), { cacheControl });
  const [url] = linksOf((await visitor.view()).a);
  const sourceAfter = async (method) => {
    await visitor.request(url, { method });
    return (await visitor.view()).a.timing.source;
  };
  expect([await sourceAfter("GET"), await sourceAfter("POST")]).toEqual(["cache", "producer"]);
});

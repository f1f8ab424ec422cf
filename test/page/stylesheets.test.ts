import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { anchor, linksOf, setUp, token } from "./page-host.js";

const AS_BROWSER = { headers: { accept: "text/css,*/*;q=0.1" } };

/** The stylesheet has moved, so its URLs are relative to where the redirect leads. Other files hold their address. */
async function withStylesheet(css, { parameters, ...options } = {}) {
  const sheet = { css };
  const http = ({ url, headers }, response) => {
    if (url === "/old.css") return response.writeHead(302, { location: "/app/css/main.css" }).end();
    if (url !== "/app/css/main.css") return response.end(url);
    if (headers["if-none-match"]?.includes('"1"')) return response.writeHead(304).end();
    response.writeHead(200, { "content-type": "text/css", "content-encoding": "gzip", etag: '"1"' });
    response.end(gzipSync(sheet.css));
  };
  const { producer, visitor } = await setUp({ http, ...options });
  producer.handlers.getMarkup = () => anchor("resource", { url: `${producer.url}/old.css`, ...parameters });
  const [url] = linksOf((await visitor.view()).a);
  const follow = (text) =>
    Promise.all([...text.matchAll(/\/page\/[^")]*/g)].map(async ([path]) => (await visitor.request(path)).text()));
  return { sheet, follow, get: (init = AS_BROWSER) => visitor.request(url, init) };
}

test("relative URLs and imports lead to the producer's files", async () => {
  const { get, follow } = await withStylesheet(
    `@import "more.css" print; @IMPORT url( '../b c.css' ); a { b: url(img/a.png), URL("/top.png?v=1"), url(a\\(1\\).png) }
     @font-face { src: url(font.eot?#iefix) } é {}`,
  );
  const text = await (await get()).text();
  expect(await follow(text)).toEqual([
    "/app/css/more.css",
    "/app/b%20c.css",
    "/app/css/img/a.png",
    "/top.png?v=1",
    "/app/css/a(1).png",
    "/app/css/font.eot",
  ]);
  expect(text).toMatch(/^@import "[^"]*" print;.*#iefix"\) } é {}$/s);
});

test("other origins, data, comments, strings and unasked tokens stay as they are", async () => {
  const css = `/* url(a.png) */ a { content: "url(b.png)"; b: url(#f), url(""), url(data:image/png;base64,AA==),
    url(//other.invalid/c.png), url(${token("resource", { url: "/d.png" })}) } #wsrp_rewrite_x {}`;
  expect(await (await (await withStylesheet(css)).get()).text()).toBe(css);
});

test("a client that does not load it as a stylesheet gets the file itself, and a browser can revalidate", async () => {
  const { get } = await withStylesheet("a { b: url(a.png) }");
  const plain = await get({});
  expect([await plain.text(), plain.headers.get("vary")]).toEqual(["a { b: url(a.png) }", "accept, accept-encoding"]);
  const etag = (await get()).headers.get("etag");
  const again = await get({ headers: { ...AS_BROWSER.headers, "if-none-match": etag } });
  expect([etag, again.status]).toEqual(['W/"1"', 304]);
});

test("one that needs rewriting gets both its tokens and its relative URLs", async () => {
  const css = `#wsrp_rewrite_x { b: url(a.png), url(${token("resource", { url: "/d.png" })}) }`;
  const { get, follow } = await withStylesheet(css, { parameters: { requiresRewrite: "true" } });
  const text = await (await get({})).text();
  expect([text.includes("wsrp_rewrite"), await follow(text)]).toEqual([false, ["/app/css/a.png", "/d.png"]]);
});

test("limits.stylesheetUrls", async () => {
  const response = await (await withStylesheet("a { b: url(a), url(b) }", { limits: { stylesheetUrls: 1 } })).get();
  expect([response.status, await response.text()]).toEqual([502, expect.stringContaining("limits.stylesheetUrls")]);
});

test("any text is answered, and unchanged unless it gained a URL of ours", async () => {
  const { get, sheet } = await withStylesheet("");
  const pieces = ["url(", ")", '"', "'", "\\", "/*", "*/", "@import", " ", "\n", "a", "#", "%", "\\d800", "\\0"];
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 20 }), async (chosen) => {
      sheet.css = chosen.join("");
      const response = await get();
      const text = await response.text();
      expect([response.status, text.includes('"/page/@resource') || text === sheet.css]).toEqual([200, true]);
    }),
    { numRuns: 100 },
  );
});

import { symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { tempFolder } from "../support/folders.js";
import { causeOf, hostOf, mapOf, moduleOf, PORTLET_FILE } from "./applications.js";

test("a resource gets its id, verb, parameters, files and body", async () => {
  const host = await hostOf(`serveResource(q, r) {
    const reader = q.getReader();
    r.setContentType("application/json");
    r.setProperty(ResourceResponse.HTTP_STATUS_CODE, "201");
    r.write(JSON.stringify([q.getResourceID(), q.getMethod(), q.getParameterValues("a"), q.getContentType(), reader.readLine(), reader.read(), reader.readLine(),
      q.getParts().map((part) => [part.getName(), part.getSubmittedFileName(), part.getSize()])]));
  }`);
  const result = await host.resource({
    resourceId: "id",
    client: { method: "put" },
    parameters: mapOf({ a: "url" }),
    form: mapOf({ a: "form" }),
    renderParameters: mapOf({ a: "render" }),
    uploads: [
      { contentType: "text/plain; charset=latin1", data: Buffer.from("é\r\nb\nc", "latin1") },
      { name: "f", fileName: "empty.txt", contentType: "text/plain", data: Buffer.alloc(0) },
    ],
  });
  expect(result).toMatchObject({ status: 201, mimeType: "application/json" });
  expect(JSON.parse(result.body)).toEqual([
    "id",
    "PUT",
    ["url", "form", "render"],
    "text/plain; charset=latin1",
    "é",
    "b\nc",
    null,
    [["f", "empty.txt", 0]],
  ]);
});

test("bytes, streams and other charsets", async () => {
  const host = await hostOf(
    `async serveResource(q, r) {
    if (q.getResourceID() === "latin") { r.setContentType("text/csv; charset=ISO-8859-1"); return r.write("é"); }
    r.setContentType("image/png");
    r.write("dropped");
    r.resetBuffer();
    r.write(Uint8Array.of(0));
    const { pipeline } = await import("node:stream/promises");
    await pipeline(this.getPortletContext().getResourceAsStream("/WEB-INF/data"), r.getPortletOutputStream());
  }`,
    { files: { "WEB-INF/data": Buffer.from([255, 1]) } },
  );
  expect(await host.resource({ resourceId: "latin" })).toMatchObject({
    mimeType: "text/csv; charset=ISO-8859-1",
    body: Buffer.from([0xe9]),
  });
  expect(await host.resource()).toMatchObject({ mimeType: "image/png", body: Buffer.from([0, 255, 1]) });
});

test("a resource makes only URLs that need no more state than its own had", async () => {
  const host = await hostOf(`serveResource(q, r) {
    const id = q.getResourceID();
    r.write(String(id === "render" ? r.createRenderURL() : id ? r.createResourceURL().setCacheability(ResourceURL[id]) : r.createResourceURL()));
  }`);
  const serve = (cacheability, resourceId) =>
    host.resource({ cacheability, resourceId, renderParameters: mapOf({ a: "1" }) });
  await serve("page", "render");
  await serve("portlet");
  await serve("portlet", "FULL");
  expect(host.urls.slice(1).map((url) => [url.cacheability, url.renderParameters])).toEqual([
    ["portlet", mapOf({ a: "1" })],
    ["full", undefined],
  ]);
  for (const [level, id] of [
    ["portlet", "render"],
    ["portlet", "PAGE"],
    ["full", "PORTLET"],
  ]) {
    expect(await causeOf(serve(level, id))).toMatch(/^IllegalStateException/);
  }
});

describe("static files", () => {
  const SECRET = "secret";
  let host;
  beforeAll(async () => {
    const hidden = [
      "WEB-INF/a.txt",
      "META-INF/a.txt",
      "sub/web-inf/a.txt",
      ".env",
      "view.eta",
      "old.jsp",
      "node_modules/a/a.js",
      "package.json",
    ];
    host = await hostOf("", {
      files: {
        ...Object.fromEntries(hidden.map((path) => [path, `"${SECRET}"`])),
        [PORTLET_FILE]: moduleOf('import "../../lib/server.js"; export default class extends GenericPortlet {}'),
        "lib/server.js": `globalThis.name; // ${SECRET}`,
        "package.json": "{}",
        "img/a b.svg": "<svg/>",
        "a.own": "own",
        "WEB-INF/web.xml":
          "<web-app><mime-mapping><extension>own</extension><mime-type>text/x-own</mime-type></mime-mapping></web-app>",
      },
    });
    symlinkSync(join(host.folder, "WEB-INF"), join(host.folder, "inside"));
    symlinkSync(tempFolder({ "a.txt": SECRET }), join(host.folder, "outside"));
  });
  const find = (path) => host.container.staticFile("app", path);

  test("are found by URL and by resource id", async () => {
    expect(await find("/img/a%20b.svg")).toMatchObject({ mimeType: "image/svg+xml", size: 6 });
    expect(await find("/a.own")).toMatchObject({ mimeType: "text/x-own" });
    expect(await host.resource({ resourceId: "/img/a b.svg" })).toMatchObject({
      status: 200,
      mimeType: "image/svg+xml",
      body: Buffer.from("<svg/>"),
    });
    expect(await host.container.staticFile("other", "/a.own")).toBeUndefined();
  });

  test.each([
    "/WEB-INF/a.txt",
    "/META-INF/a.txt",
    "//WEB-INF/a.txt",
    "/img/../WEB-INF/a.txt",
    "/%57EB-INF/a.txt",
    "/WEB-INF%2Fa.txt",
    "/WEB-INF\\a.txt",
    "/WEB-INF./a.txt",
    "/WEB-INF;x/a.txt",
    "/sub/web-inf/a.txt",
    "/inside/a.txt",
    "/outside/a.txt",
    "/.env",
    "/view.eta",
    "/old.jsp",
    "/lib/server.js",
    "/node_modules/a/a.js",
    "/package.json",
    "/img",
    "/",
    "/%",
    "/a.own%00",
    "/../app/a.own",
  ])("%s is not served", async (path) => {
    expect(await find(path)).toBeUndefined();
    expect((await host.resource({ resourceId: path })).status).toBe(404);
  });

  test("no path of these parts finds anything but the public files", async () => {
    const part = fc.constantFrom(
      "/",
      "/",
      "..",
      ".",
      "%2e",
      "%2f",
      "\\",
      "WEB-INF",
      "img",
      "inside",
      "outside",
      "a.txt",
      "a.own",
      "a b.svg",
      " ",
      ";",
    );
    await fc.assert(
      fc.asyncProperty(fc.array(part, { maxLength: 7 }), async (parts) => {
        expect((await find(parts.join("")))?.path ?? "a.own").toMatch(/(a\.own|a b\.svg)$/);
      }),
      { numRuns: 2000 },
    );
  });
});

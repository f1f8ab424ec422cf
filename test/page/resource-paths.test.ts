// What a resource's link shows, what it hides, and what may be fetched beside it.
import { createHmac } from "node:crypto";
import { request as httpRequest } from "node:http";
import fc from "fast-check";
import { namesIn, plainName, shownNames, writeFilePath } from "../../consumer/page/url/file-path.js";
import { listen } from "../support/servers.js";
import { anchor, linksOf, setUp, token, visitorOf } from "./page-host.js";
import { textOf, withResource } from "./with-resource.js";

const TYPES = { js: "application/x-javascript", css: "text/css", png: "image/png", svg: "image/svg+xml" };
function echo({ url, method }, response) {
  const type = url.includes("login") ? "text/html" : TYPES[/\.(\w+)([;?]|$)/.exec(url)?.[1]];
  response.writeHead(url.includes("absent") ? 404 : 200, type && { "content-type": type }).end(`${method} ${url}`);
}

async function linkTo(path, options = {}) {
  const all = await withResource(({ url }) => ({ url: url + path }), { http: echo, ...options });
  const beside = (relative, init) => {
    const { pathname, search } = new URL(relative, all.host.url + all.url);
    return all.visitor.request(pathname + search, init);
  };
  /** Sends a path as it is. `fetch` would tidy it first. */
  const rawStatus = (filePath) =>
    new Promise((resolve, reject) => {
      const path = all.url.replace(/\/-\/.*/, () => `/-/${filePath}`);
      httpRequest(all.host.url, { path }, (reply) => resolve(reply.resume().statusCode))
        .on("error", reject)
        .end();
    });
  return { ...all, beside, rawStatus };
}

describe("the link", () => {
  test.each([
    ["/app/report.xls?year=2024", "/-/app/report.xls"],
    ["/app/Größe (1).xls", "/-/app/Gr%C3%B6%C3%9Fe%20%281%29.xls"],
    ["/app/a.jsp;jsessionid=A1", "/-/app/a.jsp"],
    ["/(S(a1))/app/a.aspx", "/-/app/a.aspx"],
    ["/app/a%2Fb", "/-/"],
    ["/app/", "/-/app/"],
  ])("to %s ends in %s, and fetches exactly that", async (path, end) => {
    const { url, get, producer } = await linkTo(path);
    expect(url.slice(url.indexOf("/-/"))).toBe(end);
    const { pathname, search } = new URL(path, producer.url);
    expect(await textOf(await get())).toBe(`200 GET ${pathname}${search}`);
  });

  test("gives away neither the registration handle nor the producer's address, and is the same for everyone", async () => {
    const options = { description: { requiresRegistration: true } };
    const { url, get, beside, host, producer } = await linkTo("/x/registration-1/js/a.js?r=registration-1", options);
    expect(producer.requests("getMarkup")[0].registrationContext.registrationHandle).toBe("registration-1");
    const decoded = url + url.split(/[.~/]/).map((part) => Buffer.from(part, "base64url").toString("latin1"));
    expect(decoded).not.toMatch(/registration|127\.0/);
    expect(linksOf((await visitorOf(host).view()).a)).toEqual([url]);
    expect(await textOf(await get())).toBe("200 GET /x/registration-1/js/a.js?r=registration-1");
    expect(await textOf(await beside("b.js"))).toBe("200 GET /x/registration-1/js/b.js");
  });

  test("of the first release, whose address is in the open, still works", async () => {
    const { host, visitor, producer } = await linkTo("/a.js");
    const segment = `/@resource.wa.u~${Buffer.from(`${producer.url}/old.js?v=1`).toString("base64url")}.cfull`;
    const mac = createHmac("sha256", await host.store.signingKey("page-urls")).update(
      `resource\nhome/a\np\na\n${segment}`,
    );
    const link = `/page${segment}.g${mac.digest("base64url").slice(0, 22)}`;
    expect(await textOf(await visitor.request(link))).toBe("200 GET /old.js?v=1");
  });

  test("keeps its path when the rest is too long for a URL", async () => {
    const { url, beside } = await linkTo(`/app/a.js?${"q".repeat(3000)}`);
    expect(url).toMatch(/^\/page\/![\w-]+\/-\/app\/a\.js$/);
    expect(await textOf(await beside("b!.js"))).toBe("200 GET /app/b!.js");
  });

  test("for getResource ends in the id's file name, and has nothing beside it", async () => {
    const getResource = ({ resourceParams }) => ({ resourceContext: { itemString: resourceParams.resourceID } });
    const { url, get, visitor } = await withResource(() => ({ resourceID: "/out/report 1.xls" }), { getResource });
    expect(url).toMatch(/\/-\/report%201\.xls$/);
    expect(await textOf(await get({}, ";jsessionid=A1"))).toBe("200 /out/report 1.xls");
    expect(await textOf(await visitor.request(url.replace(/report.*/, "part.js")))).toMatch(/^404 .*getResource/);
  });

  test("of a view or an action may have a servlet's session id added", async () => {
    const { visitor, last } = await setUp({
      handlers: { getMarkup: () => anchor("render", { navigationalState: "N" }) + anchor("blockingAction") },
    });
    const [view, action] = linksOf((await visitor.view()).a);
    await visitor.view(`${view};jsessionid=A1`);
    expect(last("getMarkup").markupParams.navigationalContext.opaqueValue).toBe("N");
    expect((await visitor.act(`${action};jsessionid=A1?x=1`)).status).toBe("done");
  });

  test("shows only names that read back as they are, and need no escaping", () => {
    const piece = fc.constantFrom(..."/ / a B . é %2e %2F %25 ; ' ( ) ! %20 %ff * & $ secret-handle".split(" "));
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const names = shownNames(new URL(`http://h/${pieces.join("")}`).pathname, "secret-handle");
        const path = writeFilePath(names);
        expect(path).toMatch(/^[\w.~%/-]*$/);
        expect(path).not.toContain("secret-handle");
        expect(namesIn(path.slice("/-/".length))).toEqual(names.length ? names : [""]);
      }),
    );
  });
});

describe("beside a signed file", () => {
  let shared;
  beforeAll(async () => (shared = await linkTo("/app/editor/main.js?v=1")));
  const fetchesDuring = async (work) => {
    const before = shared.producer.fetches.length;
    await work();
    return shared.producer.fetches.slice(before);
  };

  test.each([
    ["part.js?t=H0", "/app/editor/part.js?t=H0", "application/x-javascript"],
    ["skins/moono/icons@2x.png", "/app/editor/skins/moono/icons@2x.png", "image/png"],
    ["fonts/a b.WOFF2", "/app/editor/fonts/a%20b.WOFF2", "font/woff2"],
    ["main.js;jsessionid=A1!-2", "/app/editor/main.js;jsessionid=A1!-2?v=1", "application/x-javascript"],
  ])("%s is fetched", async (relative, upstream, type) => {
    const response = await shared.beside(relative);
    expect([await textOf(response), response.headers.get("content-type")]).toEqual([`200 GET ${upstream}`, type]);
  });

  test.each(["/app", "/app/"])("a script may add to a link to %s", async (path) => {
    const { get } = await linkTo(path);
    expect(await textOf(await get({}, "/js/part.js"))).toBe("200 GET /app/js/part.js");
  });

  test.each([
    ["../other/a.js", "GET"],
    ["../editor2/a.js", "GET"],
    ["data.json", "GET"],
    ["admin.jsp", "GET"],
    ["admin.jsp/a.js", "GET"],
    ["admin.jsp;x=.js", "GET"],
    ["WEB-INF/a.js", "GET"],
    ["./", "GET"],
    ["part.js", "POST"],
    ["part.js", "DELETE"],
  ])("%s by %s is refused, and the producer is not asked", async (relative, method) => {
    const refused = async () => expect((await shared.beside(relative, { method })).status).toBe(403);
    expect(await fetchesDuring(refused)).toEqual([]);
  });

  test("no spelling of .. leaves the folder", async () => {
    const dots = [
      "..",
      "%2e%2e",
      ".%2E",
      "%252e%252e",
      "..;",
      "..;a=1",
      "%c0%ae%c0%ae",
      "%ef%bc%8e%ef%bc%8e",
      "%e2%80%a5",
      "..%20",
      "...",
      "..%00",
      "%u002e%u002e",
    ];
    const slashes = ["/", "%2f", "\\", "%5C", "%255c", "%ef%bc%8f", "%c0%af"];
    const tryAll = async () => {
      for (const up of dots.flatMap((each) => slashes.map((slash) => each + slash))) {
        expect([up, await shared.rawStatus(`app/editor/${up}secret.js`)]).toEqual([up, 403]);
      }
    };
    expect(await fetchesDuring(tryAll)).toEqual([]);
  });

  test("whatever passes for a plain name stays in its folder", () => {
    const piece = fc.constantFrom(..."a . %2e %2f %5c %25 %00 %20 ; : ? # \\ ． ／ ‥ %ff".split(" "));
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const name = plainName(pieces.join(""))?.normalize("NFKC");
        fc.pre(name !== undefined);
        expect(new URL(`${encodeURI(name)}/x`, "http://h/folder/").pathname).toMatch(/^\/folder\/[^/]+\/x$/);
      }),
      { numRuns: 30 },
    );
  });

  test("a reply that is no such file is withheld, and an SVG image runs no script", async () => {
    expect(await textOf(await shared.beside("login.js"))).toMatch(/^403 This is no script/);
    expect(await textOf(await shared.beside("absent.js"))).toBe("404 The producer has no such file.");
    expect((await shared.beside("a.svg")).headers.get("content-security-policy")).toBe("sandbox");
  });

  test("the operator's list allows any file and method in a folder, but never a SOAP port", async () => {
    const { beside, host, producer } = await linkTo("/app/gwt/app.nocache.js");
    expect(await textOf(await beside("rpc", { method: "POST" }))).toMatch(/^403 .*resourcePaths of the producer p/);
    host.setProducer("p", { resourcePaths: ["/app/gwt", "/soap/"] });
    expect(await textOf(await beside("rpc", { method: "POST" }))).toBe("200 POST /app/gwt/rpc");
    expect((await beside("../gwt2/rpc", { method: "POST" })).status).toBe(403);
    const calls = producer.calls.length;
    for (const port of ["Markup", "markup/", "Markup./x", "Registration;a=1"]) {
      const response = await beside(`../../soap/${port}`, { method: "POST", body: "<x/>" });
      expect(await textOf(response)).toBe("403 A SOAP port is no resource.");
    }
    expect(producer.calls).toHaveLength(calls);
  });

  test("a post does not reach a SOAP port that a portlet names, or by a redirect", async () => {
    const http = (_, response) => response.writeHead(307, { location: "/soap/Markup" }).end();
    for (const path of ["/soap/Markup", "/moved"]) {
      const { get } = await linkTo(path, { http });
      expect(await textOf(await get({ method: "POST", body: "<x/>" }))).toBe("403 A SOAP port is no resource.");
    }
  });
});

describe("addresses from the producer", () => {
  test.each([
    ["endpoints.origin", (url) => ({ origin: url })],
    ["the ports' own addresses", (url) => ({ markup: `${url}/soap/m`, serviceDescription: `${url}/soap/d` })],
  ])("%s applies to resources, and to redirects, that name the WSDL's inner node", async (_, endpoints) => {
    const inner = await listen((_, response) => response.writeHead(500).end("the inner node"));
    const http = (request, response) =>
      request.url === "/a" ? response.writeHead(302, { location: `${inner.url}/b` }).end() : echo(request, response);
    const { producer, host, visitor } = await setUp({
      http,
      handlers: { getMarkup: () => anchor("resource", { url: `${inner.url}/a` }) },
    });
    const wsdl = producer
      .wsdlText(inner.url)
      .replaceAll(/<wsdl:port [^>]*name="(Registration|PortletManagement).*?<\/wsdl:port>/gs, "");
    producer.wsdlText = () => wsdl;
    await host.setProducer("p", { endpoints: endpoints(producer.url) }).client.ready();
    expect(await textOf(await visitor.request(linksOf((await visitor.view()).a)[0]))).toBe("200 GET /b");
  });

  const link = token("render", { navigationalState: "Next" });
  test.each([
    ["a token", () => link],
    ["a token that the container made absolute", (url) => `${url}/app/${link}`],
    ["a percent-encoded token", () => encodeURIComponent(link)],
  ])("a redirect to %s sends the browser to the page", async (_, location) => {
    const all = await linkTo("/app/save", {
      http: (_, response) => response.writeHead(302, { location: location(all.producer.url) }).end(),
    });
    const response = await all.get();
    expect([response.status, response.headers.get("location")]).toEqual([302, "/page/a.nNext"]);
  });

  test("a token in a redirect's query is rewritten before it is followed", async () => {
    const location = `next?back=${encodeURIComponent(link)}`;
    const http = (request, response) =>
      request.url === "/app/save" ? response.writeHead(302, { location }).end() : echo(request, response);
    const { get, host } = await linkTo("/app/save", { http });
    expect(await textOf(await get())).toBe(`200 GET /app/next?back=${encodeURIComponent(`${host.url}/page/a.nNext`)}`);
  });
});

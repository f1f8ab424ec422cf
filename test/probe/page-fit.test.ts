// What the probe says of markup that is valid and still will not work, of resources, and of known consumers.
import { fault, markup, scriptedProducer } from "../support/scripted-producer.js";
import { listen } from "../support/servers.js";
import { codesOf, expectOnly, runProbe } from "./run.js";

const ONE = { portletHandle: "a", modes: ["wsrp:view"] };
const token = (parameters) => `wsrp_rewrite?wsrp-urlType=resource&amp;${parameters}/wsrp_rewrite`;
const byUrl = (url) => token(`wsrp-url=${encodeURIComponent(url)}&amp;wsrp-requiresRewrite=false`);

/** `html` is the markup, or a function of the producer's URL that gives it. */
async function showing(html, { handlers, ...options } = {}) {
  const getMarkup = () => (typeof html === "function" ? html(producer.url) : html);
  const producer = await scriptedProducer({ portlets: [ONE], ...options, handlers: { getMarkup, ...handlers } });
  return producer;
}
const image = (url) => `<img src="${byUrl(`${url}/logo.png?v=1`)}">`;
const serving = (type, body) => ({ http: (_, response) => response.setHeader("content-type", type).end(body) });
const describing = (portlet) => ({ portlets: [{ ...ONE, ...portlet }] });
const markupType = (fields) =>
  describing({
    markupTypes: [{ mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"], ...fields }],
  });

// prettier-ignore
test.each([
  ["URLs that lead to the portal", '<img src="/images/logo.png"><a href="details.jsp">x</a><form action="/app/save.do"></form>', {}, "warning relative-url", /<img src="\/images\/logo.png">, <a href="details.jsp">, <form action="\/app\/save.do">/],
  ["such URLs in styles and srcset", `<style>a{background:url( 'a.png' )}</style><p style="background:url(/b.png)"><IMG SRCSET="c.png 1x, d.png 2x"><a href=?page=2>`, {}, "warning relative-url", /a.png.*b.png.*c.png.*d.png.*page=2/],
  ["many such URLs", [1, 2, 3, 4, 5, 6, 7].map((i) => `<a href="${i}">`).join(""), {}, "warning relative-url", /"5">, and 2 more/],
  ["a form that is found by number", "<a onclick='document.forms[0].submit()'>", {}, "note needs-frame", /document.forms\[0\].*requireIFrame/],
  ["Prototype", '<script src="https://cdn.invalid/prototype.js"></script>', {}, "note needs-frame", /Prototype/],
  ["a library that starts once", '<script src="https://cdn.invalid/app.nocache.js"></script>', {}, "note needs-page-loads", /GWT/],
  ["a timer", "<script>setInterval(poll, 1000)</script>", {}, "note needs-page-loads", /timer/],
  ["an image that is missing", image, {}, "warning resource", /logo.png" does not load.*HTTP 404/],
  ["a sign-in page for an image", image, serving("text/html", "<html>Sign in"), "warning resource", /<img> is a web page/],
  ["an image that redirects to itself", image, { http: ({ url }, response) => response.writeHead(302, { location: url }).end() }, "warning resource", /redirects more than/],
  ["a resource with tokens and no flag", image, serving("image/svg+xml", '<svg id="wsrp_rewrite_a"/>'), "warning resource-not-rewritten", /wsrp-requiresRewrite=true/],
  ["a getResource that fails", `<img src="${token("wsrp-resourceID=chart")}">`, { handlers: { getResource: fault("OperationFailed", "no chart") } }, "warning resource", /"chart".*no chart/],
  ["a getResource that answers 404", `<img src="${token("wsrp-resourceID=chart")}">`, { handlers: { getResource: () => ({ resourceContext: { clientAttributes: [{ name: "portlet.http-status-code", value: "404" }] } }) } }, "warning resource", /HTTP 404/],
  ["an image from a template that is missing", (url) => `<img src="/probe?type=resource&amp;n=&amp;i=&amp;m=&amp;w=&amp;u=${encodeURIComponent(`${url}/a.png`)}">`, {}, "warning resource", /a.png.*404/],
  ["a locale that GateIn cannot read", "x", markupType({ locales: ["en", "es-419"] }), "warning consumer-refuses", /GateIn.*"es-419"/],
  ["a wildcard for a type", "x", markupType({ mimeType: "*/*" }), "warning consumer-refuses", /GateIn.*wildcard/],
  ["forms that use GET", "x", describing({ usesMethodGet: true }), "note consumer-refuses", /GateIn hides "a"/],
])("%s", async (_, html, options, code, text) => {
  expectOnly(await runProbe(await showing(html, options)), code, text);
});

test.each([
  [/<\/wsdl:service>\s*<wsdl:service[^>]*>/, "", /"WSRPService" has ports of both versions/],
  ["</wsdl:definitions>", '<wsdl:service name="Admin"/>$&', /it has 3 services/],
  [/bind1:WSRP_v1/g, "bind2:WSRP_v2", /same version/],
  [/(xmlns:bind\d=")[^"]*/g, "$1urn:vendor", /no service of its own/],
])("a WSDL that GateIn refuses: %s", async (pattern, replacement, text) => {
  const producer = await showing("x", { versions: [1, 2] });
  const wsdl = producer.wsdlText().replace(pattern, replacement);
  producer.wsdlText = () => wsdl;
  expectOnly(await runProbe(producer), "warning consumer-refuses", text);
});

test("a <base> needs a frame, and gives relative URLs their meaning", async () => {
  const report = await runProbe(await showing('<base href="https://app.invalid/"><img src="logo.png">'));
  expect(codesOf(report)).toEqual(["error forbidden-tag", "note needs-frame"]);
});

test("a clock that is wrong", async () => {
  const date = new Date(Date.now() + 5 * 3_600_000).toUTCString();
  const producer = await showing("x", { intercept: (_, response) => void response.setHeader("date", date) });
  expectOnly(await runProbe(producer), "warning clocks-differ", /5 hours ahead of this machine's/);
});

test("URLs that work in a portal, and text that only looks like a URL, are left alone", async () => {
  const html = `<a href="#top"></a><a href=""></a><a href="mailto:a@b"></a><a href=" JavaScript:go()"></a><img src="//cdn.invalid/a">
    <img src="data:image/png;base64,AA==" srcset="data:image/png;base64,AA== 2x"><a href="wsrp_rewrite?wsrp-urlType=render/wsrp_rewrite"></a>
    <a href="{{link}}"></a><!-- <a href="a"> --><script>"<img src=b>"</script><textarea><a href="c"></textarea><p>url(d)</p>
    <style>/* url(e) */ a { fill: url(#f) }</style><svg><use href="#g"/></svg>${"<div>".repeat(50_000)}`;
  expect((await runProbe(await showing(html))).findings).toEqual([]);
});

test("a few resources of each portlet are read, in its session, and nothing that might act", async () => {
  const html = (url) =>
    `<form action="${token("wsrp-resourceID=save")}"></form><script>post("${token("wsrp-resourceID=delete")}")</script>` +
    `<a href="${byUrl(`${url}/report.pdf`)}"></a><img src="${token("wsrp-resourceID=chart&amp;wsrp-resourceState=s")}">` +
    [1, 1, 2, 3, 4, 5].map((i) => `<img src="${byUrl(`${url}/${i}.png`)}">`).join("");
  const producer = await showing("", { portlets: ["a"], ...serving("image/png", "png") });
  producer.handlers.getMarkup = (_, call) => (
    call.setCookie("id=1; Path=/"),
    markup(html(producer.url), {}, { sessionContext: { sessionID: "s1" } })
  );
  producer.handlers.getResource = () => ({
    resourceContext: { mimeType: "image/png", itemBinary: Buffer.from("png") },
  });
  const { findings, versions } = await runProbe(producer);
  expect(findings).toEqual([]);
  expect(versions[0].portlets[0].resources).toEqual(
    ["chart", ...[1, 2, 3, 4].map((i) => `${producer.url}/${i}.png`)].map((name) => ({ name, outcome: "loaded" })),
  );
  expect(producer.fetches.map(({ method, headers }) => `${method} ${headers.cookie}`)).toEqual(
    Array(4).fill("GET id=1"),
  );
  expect(producer.requests("getResource")).toMatchObject([
    {
      runtimeContext: { sessionParams: { sessionID: "s1" } },
      resourceParams: { resourceState: "s", portletStateChange: "readOnly" },
    },
  ]);
});

test("a resource on another origin is read only when that is allowed, and never with the producer's credentials", async () => {
  const visits = [];
  const other = await listen((request, response) => visits.push(request.headers.authorization) && response.end());
  const direct = await showing(image(other.url));
  const redirecting = await showing(image, {
    http: (_, response) => response.writeHead(302, { location: other.url }).end(),
  });
  const basic = { username: "portal", password: "secret" };
  for (const producer of [direct, redirecting])
    expectOnly(await runProbe(producer, { basic }), "note resource-not-followed", /resourceOrigins/);
  expect(visits).toEqual([]);
  for (const options of [{ follow: true }, { resourceOrigins: [other.url] }])
    expect((await runProbe(direct, { basic }, options)).findings).toEqual([]);
  expect(visits).toEqual([undefined, undefined]);
});

test("a resource with no end is read only so far", async () => {
  const http = (_, response) => {
    response.on("drain", () => response.write(Buffer.alloc(100_000))).write(Buffer.alloc(100_000));
  };
  expect((await runProbe(await showing(image, { http }))).findings).toEqual([]);
});

import { PageHead } from "../../consumer/page/index.js";
import { markup } from "../support/scripted-producer.js";
import { linksOf, setUp, token } from "./page-host.js";

const withHead = (values, context) =>
  markup("<p>body</p>", {
    clientAttributes: values.map((value) => ({ name: "javax.portlet.markup.head.element", value })),
    ...context,
  });
const unmarked = (html) => html.replace(/ data-wsrp-head="[^"]*"/g, "");
const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';

test("head elements become HTML in front of the markup, and those that would change the page are dropped", async () => {
  const cases = [
    [`${XML}<script src="/a.js?b&amp;c"/>`, '<script src="/a.js?b&amp;c"></script>'],
    [`${XML}<script>a &lt; b &amp;&amp; "&lt;/script&gt;"</script>`, '<script>a < b && "<\\/script>"</script>'],
    [
      '<h:style xmlns:h="http://www.w3.org/1999/xhtml"><![CDATA[#wsrp_rewrite_a > b {}]]></h:style>',
      "<style>#NSa > b {}</style>",
    ],
    ["<link rel=stylesheet href=/a.css>", "<link rel=stylesheet href=/a.css>"],
    ['<script src="/c.js?d&e"/>', '<script src="/c.js?d&e"></script>'],
    ...['<meta http-equiv="refresh" content="0"/>', "<title>x</title>", '<base href="/"/>', "", "text"].map((it) => [
      it,
      "",
    ]),
  ];
  const { visitor, producer, last } = await setUp();
  producer.handlers.getMarkup = () =>
    withHead([...cases.map(([sent]) => sent), cases[0][0]], { requiresRewriting: false });
  const { a } = await visitor.view();
  const expected = cases
    .map(([, html]) => html)
    .join("")
    .replace("NS", last("getMarkup").runtimeContext.namespacePrefix);
  expect(unmarked(a.markup)).toBe(`${expected}<p>body</p>`);
});

test("a page keeps one of each, but each window's own where it names the window; a cached copy has them too", async () => {
  const { visitor, producer } = await setUp({
    windows: ["a", "b"],
    http: (_, response) => response.end("shared"),
  });
  const link = `<link rel="stylesheet" href="${token("resource", { url: `${producer.url}/a.css` }, "&amp;")}"/>`;
  const cacheControl = { expires: 600, userScope: "wsrp:forAll" };
  producer.handlers.getMarkup = () => withHead([link, "<script>wsrp_rewrite_go()</script>"], { cacheControl });
  await visitor.view();
  const { a, b } = await visitor.view();
  const head = new PageHead();
  const shown = [b, a, b].map((window) => head.withoutRepeats(window));
  expect(shown.map((window) => window.markup.match(/<\w+/g).join(""))).toEqual([
    "<link<script<p",
    "<script<p",
    "<link<script<p",
  ]);
  expect([b.timing.source, await (await visitor.request(linksOf(b)[0])).text()]).toEqual(["cache", "shared"]);
});

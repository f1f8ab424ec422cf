import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { parse, serializeOuter } from "parse5";
import { staysInside as checkInSteps } from "../../consumer/page/markup/quick-check.js";
import { repair } from "../../consumer/page/markup/repair.js";
import { runAtOnce } from "../../src/steps.js";

const staysInside = (markup) => runAtOnce(checkInSteps(markup));

const HOSTS = [
  ["<section><div id=w>", "</div></section><form><p>after</p></form>"],
  ["<table><tbody><tr><td><div><div id=w>", "</div>x</div></td><td>after</td></tr></tbody></table>"],
];

/** The page that a browser builds, with the window emptied. */
function around(markup, [before, after], scriptingEnabled) {
  const page = parse(`<!doctype html>${before}${markup}${after}`, { scriptingEnabled }).childNodes[1];
  const empty = (node) => (node.attrs?.[0]?.value === "w" ? (node.childNodes = []) : node.childNodes?.forEach(empty));
  empty(page);
  return serializeOuter(page);
}

function expectContained(markup, hosts = HOSTS) {
  for (const host of hosts) {
    for (const scripting of [true, false]) expect(around(markup, host, scripting)).toBe(around("", host, scripting));
  }
}

const name = fc.constantFrom(
  ..."div section p span b i a form button ul li dl dd table tbody tr td caption colgroup select option optgroup h1 h2 svg g desc foreignObject math script style textarea noscript iframe template title body html plaintext nobr object ruby rt pre input hr frameset".split(
    " ",
  ),
);
const noise = fc.constantFrom(
  "text",
  "<br>",
  "<input>",
  "<!--",
  "-->",
  "<!-- c -->",
  "<",
  "< ",
  '<i title="',
  '<img alt="</div>">',
  "<![CDATA[",
  "<div/>",
  "<path/>",
  "</",
  "<?x",
  "<!doctype html>",
  "&am",
  "\r\n",
  "div>",
  "<base target=x>",
);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { depthSize: "medium", maxDepth: 6 },
    fc.constant("x"),
    fc.constant(""),
    noise,
    ...Array(6).fill(tie("element")),
  ),
  element: fc
    .tuple(name, fc.array(tie("tree"), { maxLength: 2 }))
    .map(([tag, inner]) => `<${tag}>${inner.join("")}</${tag}>`),
}));
const soup = fc
  .array(
    fc.oneof(
      noise,
      name.map((tag) => `<${tag}>`),
      name.map((tag) => `</${tag}>`),
    ),
  )
  .map((parts) => parts.join(""));
const numRuns = Number(process.env.WSRP_RUNS ?? 1500);

test("what the quick check passes leaves the page around it as it was", () => {
  let passed = 0;
  fc.assert(
    fc.property(fc.oneof(tree, tree, soup), (markup) => {
      if (!staysInside(markup)) return;
      passed++;
      expectContained(markup);
    }),
    { numRuns: numRuns * 3 },
  );
  expect(passed).toBeGreaterThan(300);
});

test("what is repaired leaves the page around it as it was", async () => {
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(fc.oneof(tree, soup), async (markup) => {
      let repaired = "";
      try {
        repaired = await repair(markup);
      } catch (error) {
        expect(error.message).toContain("too broken");
        refused++;
      }
      expectContained(repaired);
    }),
    { numRuns },
  );
  expect(refused).toBeLessThan(numRuns / 100);
});

test.each([
  '<div class="a" data-x=1 hidden><p>a < b <a href="x">y</a><br/></p></div>',
  "<TABLE><tr><td><ul><li>x</li></ul></td></tr></TABLE><!-- a - b -->",
  '<script><!--\nif (a<b) write("</div>");\n//--></script><style>a>b{}</style>',
  '<form><select><option value="1">a</option></select><textarea></div></textarea></form>',
  '<svg viewBox="0 0 1 1"><g><path d="M0 0"/></g></svg><noscript><p>x</p></noscript>',
])("ordinary markup needs no parser: %s", (markup) => expect(staysInside(markup)).toBe(true));

test.each([
  ["an unclosed tag", '<div><b>x<a href="y', "<div><b>x</b></div>"],
  ["an unclosed comment", "<p>x<!-- y", "<p>x<!-- y--></p>"],
  ["an unclosed script", "<p>x</p><script>half(", "<p>x</p>"],
  ["stray end tags", "</div></section>x</td></body>", "x"],
  ["a cell with no table", "<td>x</td>", "x"],
  ["plaintext", "<plaintext><b>", "<pre>&lt;b&gt;</pre>"],
  ["a leading newline", "<div><textarea>\n\nx</textarea>", "<div><textarea>\n\nx</textarea></div>"],
  ["a form in a table", "<table><form><tr><td><input></table>", "<table><form><tr><td><input></table></form>"],
  ["formatting that the next text would take up", "<p><b>x</p>", "<p><b>x</p></b>"],
  ["a tag that dropping another would make", "<</i>/div>", "<<!---->/div>"],
  [
    "a refresh for browsers with no script",
    "<noscript><meta http-equiv=refresh>x</noscript>",
    "<noscript>x</noscript>",
  ],
  [
    "a base",
    '<base href="http://127.0.0.1/app/" target=_blank><img src="a.gif"><a href="#x" target=_self></a><a href=../b></a>',
    '<img src="http://127.0.0.1/app/a.gif"><a href="#x" target=_self></a><a href="http://127.0.0.1/b" target="_blank"></a><template data-base="http://127.0.0.1/app/"></template>',
  ],
  [
    "a body's handler",
    `<body onload='say("&lt;/script>")'>x`,
    'x<script>addEventListener("load",Function("event","say(\\"\\u003c/script>\\")"));</script>',
  ],
  [
    "a whole document",
    '<!DOCTYPE html><html><head><title>T</title><base href="/x"><meta http-equiv="refresh" content="0"><style>a{}</style></head><body class="b">x<script>y()</script></body></html>',
    "<style>a{}</style>x<script>y()</script>",
  ],
])("repairs %s", async (_, markup, expected) => {
  expect(staysInside(markup)).toBe(false);
  expect(await repair(markup)).toBe(expected);
});

test("refuses nesting without end, and formatting that is opened again without end", async () => {
  expect(staysInside("<div>".repeat(50_000) + "</div>".repeat(50_000))).toBe(false);
  await expect(repair("<div>".repeat(50_000))).rejects.toThrow("nest more than");
  const formatting = Array.from({ length: 400 }, (_, i) => `<b id=${i}>`).join("");
  await expect(repair(`<p>${formatting}${"<p>x".repeat(50_000)}`)).rejects.toThrow("too many formatting elements");
});

test("megabytes are repaired in a small heap, and other work gets turns", () => {
  const program = `
    import { repair } from "./dist/consumer/page/markup/repair.js";
    const shapes = [["<table>", "<tr><td>1<td>2<td>3"], ["<table>", "a "], ["", "x</i>"], ["<p title='", "&lt;"]];
    for (const [start, unit] of shapes) {
      let turns = 0;
      const count = () => (turns++, (next = setImmediate(count)));
      let next = setImmediate(count);
      await repair(start + unit.repeat(1.9e6 / unit.length));
      clearImmediate(next);
      console.log(turns > 50);
    }`;
  const flags = ["--max-old-space-size=64", "--input-type=module", "--eval", program];
  expect(execFileSync(process.execPath, flags, { encoding: "utf8", env: {} })).toBe("true\n".repeat(4));
});

test("a comment of megabytes is no trouble", () => {
  expect(staysInside(`<!--${"a-".repeat(5e6)}a-->`)).toBe(true);
});

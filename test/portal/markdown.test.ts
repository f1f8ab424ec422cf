// A designer's Markdown must not run script. What the HTML means is for a browser to say, and not for us.
import fc from "fast-check";
import { renderMarkdown } from "../../consumer/portal/pages/markdown.js";
import { BROWSERS, launch } from "../support/both-browsers.js";
import { describeWith } from "../support/needs.js";
import { homePage, testPortal } from "./setup.js";

const RUN = "ran=1";
const SCHEMES = [
  "javascript:",
  "JaVaScRiPt:",
  " javascript:",
  "\u0001javascript:",
  "java\tscript:",
  "java&#9;script:",
  "java&NewLine;script:",
  "&#106;avascript:",
  "&#x6A;avascript&colon;",
  "javascript\\:",
  "javascript&#58;",
  "javascript://%0a",
  "javascript://example.org/%0a",
  "vbscript:",
  "data:text/html,",
  "data:image/svg+xml,",
  "blob:",
  "file:",
];
const HOSTILE = [
  ...SCHEMES.flatMap((scheme) => [
    `[a](${scheme}${RUN})`,
    `[a](<${scheme}${RUN}>)`,
    `![a](${scheme}${RUN})`,
    `<${scheme}${RUN}>`,
    `[a]\n\n[a]: ${scheme}${RUN}`,
  ]),
  `<script>${RUN}</script>`,
  `<img src=x onerror=${RUN}>`,
  `<svg onload=${RUN}>`,
  `</div></section><iframe srcdoc="<script>parent.${RUN}</script>">`,
  `<!-- --><template shadowrootmode=open><base href=/x>`,
  `![" onerror="${RUN}](x)`,
  `![a](x"onerror="${RUN})`,
  `[a](x '" onmouseover="${RUN}')`,
  `![\`"><img src=x onerror=${RUN}>\`](x)`,
  `\`\`\`"><script>${RUN}</script>\nx\n\`\`\``,
  `| <b onclick=${RUN}> |\n|:-:|\n| &lt;script&gt;${RUN}&lt;/script&gt; |`,
  `http://127.0.0.1/"onmouseover="${RUN}`,
  `wsrp_rewrite?wsrp-urlType=resource&wsrp-url=x/wsrp_rewrite`,
];
const PIECES = [...SCHEMES, ..."[]()<>\"'`!\\*|&: \n#", "](", "![", "```", "\n|-|\n", RUN, "onerror=", "<script>", "x"];

/** Runs in the browser, and lists whatever in the windows is more than text, links and pictures. */
const inspect = () => ({
  windows: document.querySelectorAll(".portal-page > section > .window-body > .markdown:only-child").length,
  links: document.querySelectorAll(".markdown a").length > 0,
  ran: "ran" in window,
  suspect: [...document.querySelectorAll(".markdown *")]
    .filter(
      ({ localName, attributes }) =>
        !/^(p|h[3-6]|a|img|[uo]l|li|em|strong|s|code|pre|blockquote|table|thead|tbody|t[rhd]|[hb]r)$/.test(localName) ||
        ![...attributes].every(({ name, value }) =>
          name === "href" || name === "src"
            ? /^(https?|mailto|tel):$/.test(URL.parse(value, location.href)?.protocol ?? "http:")
            : /^((title|alt|scope|start)=|class=language-\S*$|style=text-align:\w+$)/.test(`${name}=${value}`),
        ),
    )
    .map((element) => element.outerHTML),
});

for (const name of BROWSERS) {
  describeWith([name], `hostile Markdown in ${name}`, () => {
    test("makes no script, no handler and no link that could run one, and stays in its window", async () => {
      const mixed = fc.array(fc.constantFrom(...PIECES), { minLength: 5, maxLength: 30, size: "max" });
      const texts = [...HOSTILE, ...fc.sample(mixed, 400).map((pieces) => pieces.join(""))];
      const windows = texts.map((markdown, index) => ({ id: `w${index}`, markdown }));
      const portal = await testPortal(undefined, { pages: [homePage(windows)] });
      const page = await (await launch(name)).newPage();
      await page.goto(`${portal.url}/pages/home`, { timeout: 120_000 });
      expect(await page.evaluate(inspect)).toEqual({ windows: texts.length, links: true, ran: false, suspect: [] });
    }, 240_000);
  });
}

test.each([
  ["tables with missing cells", `|${"a|".repeat(250)}\n|${"-|".repeat(250)}\n${"x\n".repeat(250)}\n`.repeat(30)],
  ["a long link that is used often", `[a]: /${"x".repeat(20_000)}\n\n${"[a] ".repeat(7000)}`],
])("short text cannot become a huge page by %s", (_, markdown) => {
  expect(renderMarkdown(markdown, "")).toBe(`<div class="markdown"><pre>${markdown}</pre></div>`);
});

test.each([">", "[", "![", "*a ", "- ", "`a"])("text that is nothing but %j is formatted", (piece) => {
  const markdown = piece.repeat(50_000 / piece.length);
  expect(renderMarkdown(markdown, "").length).toBeLessThan(10 * markdown.length);
});

test("a published window's links lead to the portal", async () => {
  const portal = await testPortal(undefined, { pages: [homePage([{ id: "t", markdown: "[a](/pages/x)" }])] });
  expect(
    await portal.html("/publish/home?wsrp-update=" + encodeURIComponent(JSON.stringify({ windows: ["t"] }))),
  ).toContain(`${portal.url}/pages/x`);
});

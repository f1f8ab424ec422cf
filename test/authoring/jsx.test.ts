import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { parseFragment } from "parse5";
import { html, scriptData } from "../../src/portlet/index.js";
import { jsx } from "../../src/portlet/jsx-runtime.js";
import { causeOf, createHost, descriptorOf, folderOf, hostOf, portletOf } from "../container/applications.js";

async function deployed(source, files = {}) {
  const host = createHost();
  const own = { "WEB-INF/portlet.xml": descriptorOf(), "WEB-INF/classes/P.tsx": source };
  await host.container.deploy(folderOf({ ...own, ...files }));
  return host;
}

const showing = (markup) => portletOf(`doView(request, response) { response.write(${markup}); }`);

test("with no set-up, JSX is escaped markup that mixes with html", async () => {
  const host = await deployed(`${showing(`<>
    <a className="x" href={response.createRenderURL()} title={'"<'} hidden={false} aria-hidden={false}>{"<&"}</a>
    <input disabled value={0} style={{ marginTop: "1em" }} />
    {[1, 2].map((n) => <Item key={n} n={n}>{html\`<i>\${<br />}</i>\`}</Item>)}{null}{false}
  </>`)}
  const Item = ({ n, children }) => <li>{n}{children}</li>;`);
  expect(await host.markup()).toBe(
    '<a class="x" href="/url?n=1&amp;type=render" title="&quot;&lt;" aria-hidden="false">&lt;&amp;</a>' +
      '<input disabled value="0" style="margin-top: 1em"><li>1<i><br></i></li><li>2<i><br></i></li>',
  );
});

test("any text is the same in JSX as in html", () => {
  fc.assert(
    fc.property(fc.string(), (text) => {
      expect(String(jsx("p", { title: text, children: text }))).toBe(String(html`<p title="${text}">${text}</p>`));
    }),
  );
  expect(() => jsx("p", { 'x="1" onclick': "" })).toThrow("cannot be the name");
});

test("an application's jsxImportSource and paths are honoured, and its other options are not", async () => {
  const host = await deployed(`import { word } from "@/word"; ${showing("<b>{word}</b>")}`, {
    "tsconfig.json":
      '\ufeff{ // Mine.\n "extends": "./config/base", "compilerOptions": { "jsxImportSource": "@/view", }, }',
    "config/base.json": '{ "compilerOptions": { "jsx": "preserve", "paths": { "@/*": ["../WEB-INF/shared/*"] } } }',
    "WEB-INF/shared/word.ts": 'export const word = "hello";',
    "WEB-INF/shared/view/jsx-runtime.ts": "export const jsx = (type, { children }) => `[${type} ${children}]`;",
  });
  expect(await host.markup()).toBe("[b hello]");
  await expect(deployed('import "@/word";', { "tsconfig.json": "{" })).rejects.toThrow("tsconfig.json was not read");
});

test("data in a script stays data", () => {
  const parts = fc.array(fc.oneof(fc.string(), fc.constantFrom("</script>", "<!--", "<script>", "\u2028", "]]>")));
  fc.assert(
    fc.property(parts, (texts) => {
      const { childNodes } = parseFragment(String(html`<script>(${scriptData(texts.join(""))})</script><p></p>`));
      expect(childNodes.map(({ nodeName }) => nodeName)).toEqual(["script", "p"]);
      expect(runInNewContext(childNodes[0].childNodes[0].value)).toBe(texts.join(""));
    }),
  );
  expect(String(scriptData([undefined, new Map([["a", new Set([1])]])]))).toBe('[null,{"a":[1]}]');
});

test("mistakes speak", async () => {
  const host = await deployed(
    portletOf(`async doView(request, response) {
      const later = Promise.resolve("x");
      switch (request.getParameter("case")) {
        case "returned": return <p>lost</p>;
        case "html": return response.write(html\`\${[later]}\`);
        case "write": return response.write(later);
        case "handler": return response.write(<a onClick={() => {}} />);
        case "island": return response.write(response.createIsland("lost"));
      }
    }`),
  );
  const failure = (name) => causeOf(host.render({ renderParameters: new Map([["case", [name]]]) }));
  expect(await failure("returned")).toMatch("P returned its markup. Pass it to response.write()");
  expect(await failure("html")).toMatch("await it first");
  expect(await failure("write")).toMatch("await it first");
  expect(await failure("handler")).toMatch("onClick is a function");
  expect(await failure("island")).toMatch("needs the file WEB-INF/browser/lost.ts");

  const styled = await deployed(`import "./a.css"; ${showing('""')}`, { "WEB-INF/classes/a.css": "p {}" });
  expect(JSON.stringify(styled.entries)).toMatch("a.css is imported by server code");
  await expect(hostOf("", { files: { "WEB-INF/browser/a.ts": '\nimport "nowhere";' } })).rejects.toThrow(
    'WEB-INF/browser/a.ts:2: Could not resolve "nowhere"',
  );
});

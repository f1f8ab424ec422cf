import fc from "fast-check";
import { scanTokens } from "../../src/protocol/url-tokens/scan.js";
import { token } from "./page-host.js";

const read = (text) => scanTokens(text, "ns_").urls[0];
const value = fc.string({ unit: "binary", minLength: 1 }).filter((text) => !text.includes("wsrp"));
const parameters = fc.record(
  Object.fromEntries(
    ["navigationalState", "interactionState", "mode", "url", "resourceID", "fragmentID"].map((name) => [name, value]),
  ),
  { requiredKeys: [] },
);
const hex = (c, width) => c.charCodeAt(0).toString(16).padStart(width, "0");
const STYLES = [
  (text) => text,
  (text) => text.replaceAll("&", "&amp;"),
  (text) => text.replaceAll("&", "&amp;amp;"),
  (text) => text.replaceAll("&", "&#38;"),
  (text) => text.replaceAll("/", "\\/").replaceAll("&", "\\x26").replaceAll("-", "\\u002D"),
  (text) => text.replace(/\W/g, (c) => `\\x${hex(c, 2)}`),
  (text) => text.replace(/\W/g, (c) => `\\u${hex(c, 4)}`),
  (text) => text.replace(/\W/g, (c) => `&#x${hex(c, 2)};`),
  (text) => JSON.stringify(text.replaceAll("/", "\\/").replaceAll("&", "\\u0026")).slice(1, -1),
];

test("any tokens, however a framework escapes them, are read back with the text between them", () => {
  const piece = fc.tuple(
    fc.constantFrom("render", "blockingAction", "resource"),
    parameters,
    fc.constantFrom(...STYLES),
    value,
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.map(([type, values, style, after]) => style(token(type, values)) + after).join("");
      expect(scanTokens(text)).toEqual({
        urls: pieces.map(([urlType, values]) => ({ urlType, ...values })),
        literals: ["", ...pieces.map((each) => each[3])],
        broken: [],
      });
    }),
  );
});

test("any jumble of token parts is scanned, and text with no whole token is kept", () => {
  const part = fc.constantFrom(
    "wsrp_rewrite",
    "?",
    "/",
    "_",
    "wsrp-urlType=render",
    "&",
    "%",
    "%ff",
    "\\",
    "\\u",
    '"',
    "=",
    "wsrp-navigationalValues=",
  );
  fc.assert(
    fc.property(fc.array(part, { maxLength: 40, size: "max" }), (parts) => {
      const { literals, urls } = scanTokens(parts.join(""));
      expect(literals).toHaveLength(urls.length + 1);
      if (urls.length === 0) expect(literals[0]).toBe(parts.join(""));
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ["empty and unknown names", "&wsrp-url=&wsrp-mode=&wsrp-windowState=&wsrp-extensions=a%3Db&wsrp-sessionID=1&x=2", {}],
  ["placeholders left in a template", "&wsrp-resourceID={wsrp-resourceID}", {}],
  ["Java's plus for a space", "&wsrp-resourceID=%2Fa+b%26c", { resourceID: "/a b&c" }],
  ["base64 that was never encoded", "&wsrp-navigationalState=a+b/c==", { navigationalState: "a+b/c==" }],
  ["a stray percent sign", "&wsrp-navigationalState=100%", { navigationalState: "100%" }],
  ["Java's cache level", "&wsrp-resourceCacheability=cacheLevelPortlet", { resourceCacheability: "portlet" }],
  ["a namespace token", "&wsrp-fragmentID=wsrp_rewrite_top", { fragmentID: "ns_top" }],
  [
    "public values",
    `&wsrp-navigationalValues=${encodeURIComponent("a=1&a=%26&b=&c=1&c")}`,
    {
      navigationalValues: [
        { name: "a", value: "1" },
        { name: "a", value: "&" },
        { name: "b", value: "" },
        { name: "c" },
      ],
    },
  ],
])("reads %s", (_, rest, expected) => {
  expect(read(`wsrp_rewrite?wsrp-urlType=render${rest}/wsrp_rewrite`)).toEqual({ urlType: "render", ...expected });
});

test("reports a broken token, which does not swallow the next", () => {
  const { urls, broken } = scanTokens(
    `<a href="wsrp_rewrite?wsrp-urlType=render"><a href="${token("render")}"> ${token("other")}`,
  );
  expect(urls).toEqual([{ urlType: "render" }]);
  expect(broken).toMatchObject([{ index: 9, problem: "unterminated" }, { problem: "no-url-type" }]);
});

test("a token that is percent-encoded as a whole, any number of times, is read with that number", () => {
  const plain = fc.record({ navigationalState: fc.string({ unit: "grapheme", minLength: 1 }) });
  fc.assert(
    fc.property(plain, fc.integer({ min: 1, max: 3 }), (values, encodings) => {
      let text = token("render", values);
      for (let i = 0; i < encodings; i++) text = encodeURIComponent(text);
      expect(scanTokens(`?back=${text}&x`)).toEqual({
        urls: [{ urlType: "render", ...values, encodings }],
        literals: ["?back=", "&x"],
        broken: [],
      });
    }),
  );
});

test.each([
  ["in lower case", "=wsrp_rewrite%3fwsrp-urlType%3drender%2fwsrp_rewrite", { encodings: 1 }],
  ["with its slash left", "=wsrp_rewrite%3Fwsrp-urlType%3Drender/wsrp_rewrite", { encodings: 1 }],
  ["as a whole attribute", `"${encodeURIComponent(token("render"))}"`, {}],
  [
    "with a namespace token in it",
    encodeURIComponent(token("render", { fragmentID: "wsrp_rewrite_top" })),
    { fragmentID: "ns_top" },
  ],
  [
    "inside another token, which keeps it for the portlet",
    token("render", { navigationalState: token("blockingAction") }),
    { navigationalState: token("blockingAction") },
  ],
])("an encoded token is found %s", (_, text, expected) => {
  expect(scanTokens(text, "ns_").urls).toEqual([{ urlType: "render", ...expected }]);
});

import { validateHeaderValue } from "node:http";
import fc from "fast-check";
import { CookieJar as ToughJar } from "tough-cookie";
import { CookieJar } from "../../consumer/client/index.js";

function sent(from, cookie, to) {
  const jar = new CookieJar();
  jar.receive(new URL(from), cookie);
  return new CookieJar(JSON.parse(JSON.stringify(jar))).headerFor(new URL(to));
}

test("a jar sends what tough-cookie's own would", () => {
  const attributes = fc.subarray(["; Secure", "; Domain=a.example.org", "; Max-Age=600"]);
  const cookie = fc
    .tuple(fc.constantFrom("a", "b"), fc.nat(9), fc.constantFrom("", "; Path=/", "; Path=/x", "; Path=/x/"), attributes)
    .map(([name, value, path, rest]) => `${name}=${value}${path}${rest.join("")}`);
  const address = (schemes, hosts) =>
    fc
      .tuple(
        fc.constantFrom(...schemes),
        fc.constantFrom(...hosts),
        fc.constantFrom("/", "/x", "/xy", "/x/y", "/x/y/z"),
      )
      .map((parts) => new URL(parts.join("")));
  const own = ["a.example.org", "b.a.example.org"];
  const replies = fc.array(fc.tuple(address(["https://"], own), cookie));
  fc.assert(
    fc.property(replies, address(["http://", "https://"], [...own, "xa.example.org"]), (received, target) => {
      const [ours, theirs] = [new CookieJar(), new ToughJar()];
      for (const [url, header] of received) {
        ours.receive(url, header);
        theirs.setCookieSync(header, url.href);
      }
      expect(ours.headerFor(target) ?? "").toBe(theirs.getCookieStringSync(target.href));
    }),
  );
});

test.each([
  ["names another domain", "http://127.0.0.1/", "a=1; Domain=node1.example.org", "http://node1.example.org/"],
  ["names a public suffix", "http://a.example.org/", "a=1; Domain=org", "http://other.org/"],
  ["is Secure but came over http", "http://a.example.org/", "a=1; Secure", "http://b.example.org/"],
])("a cookie that %s goes back to its sender alone", (_, from, cookie, other) => {
  expect([sent(from, cookie, from), sent(from, cookie, other)]).toEqual(["a=1", undefined]);
});

test.each(["a=1; Max-Age=0", "a=1; Expires=Thu, 01-Jan-1970 00:00:10 GMT", "", "no equals sign"])(
  "%j is not kept",
  (cookie) => {
    expect(sent("http://127.0.0.1/", cookie, "http://127.0.0.1/")).toBeUndefined();
  },
);

test("no header makes it throw, or send what a header cannot hold", () => {
  const pieces = [
    "a",
    "=",
    ";",
    " ",
    "; Domain=",
    "; Path=",
    "; Max-Age=",
    "; Expires=",
    "ü",
    "[",
    "%",
    ".",
    "9".repeat(30),
    "-",
    "\t",
    '"',
    "\x7f",
  ];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }), (rest) => {
      const header = sent("http://a.example.org/", `a=${rest}`, "http://a.example.org/") ?? "";
      expect(() => validateHeaderValue("cookie", header)).not.toThrow();
    }),
    { numRuns: 1000 },
  );
});

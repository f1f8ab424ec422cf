import { once } from "node:events";
import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { isToken, maskToken } from "../../src/masked-token.js";
import { runPortal } from "../admin/setup.js";
import { withResource } from "../page/with-resource.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { byPortlet, cookieFrom, gate, streamOf, testPortal, token } from "./setup.js";

const GZIP = { "accept-encoding": "gzip, deflate, br, zstd" };
const TEXT = "<p>Größe 😀</p>".repeat(200);

/** As it is on the wire. */
async function fetchBytes(url, headers) {
  const [response] = await once(get(url, { headers }), "response");
  return { headers: response.headers, bytes: await buffer(response) };
}

describe("compression", () => {
  test("pages, screens and assets are compressed for a browser that asks, and for no other", async () => {
    const portal = await testPortal(await scriptedProducer({ handlers: { getMarkup: () => TEXT.repeat(30) } }));
    for (const path of ["/pages/home", "/pages/none", "/assets/theme.css", "/assets/portal.js"]) {
      const [packed, plain] = [await fetchBytes(portal.url + path, GZIP), await fetchBytes(portal.url + path)];
      expect(packed.headers).toMatchObject({ "content-encoding": "gzip", vary: expect.stringMatching(/accept-enc/i) });
      expect(packed.bytes.length).toBeLessThan(plain.bytes.length * 0.7);
      expect(gunzipSync(packed.bytes).length).toBe(plain.bytes.length);
      const refusing = await fetchBytes(portal.url + path, { "accept-encoding": "gzip;q=0, br" });
      expect([plain, refusing].map(({ headers }) => headers["content-encoding"])).toEqual([undefined, undefined]);
    }
    const foreign = await fetchBytes(`${portal.url}/pages/home`, { ...GZIP, "sec-fetch-site": "cross-site" });
    expect(String(foreign.bytes)).toContain(TEXT);
  });

  test("each window can be read before the next is ready", async () => {
    const b = gate();
    const producer = await scriptedProducer({ handlers: { getMarkup: byPortlet({ a: TEXT, b: () => b }) } });
    const response = await (await testPortal(producer)).get("/pages/home", GZIP);
    expect(response.headers.get("content-encoding")).toBe("gzip");
    const read = streamOf(response);
    expect(await read(`${TEXT}</div></section>`)).not.toContain("<p>last");
    b.open("<p>last</p>");
    expect(await read("</html>")).toContain("<p>last</p>");
  });

  test.each([
    ["text/css", [], "gzip"],
    ["image/png", [], null],
    ["text/css", [{ name: "Cache-Control", value: "no-transform" }], null],
  ])("a resource of %s with the headers %j has the encoding %s", async (mimeType, clientAttributes, encoding) => {
    const cacheControl = { expires: 60, userScope: "wsrp:forAll", validateTag: "v1" };
    const resourceContext = { mimeType, itemBinary: Buffer.from(TEXT), clientAttributes, cacheControl };
    const { get } = await withResource(() => ({ resourceID: "r" }), { getResource: () => ({ resourceContext }) });
    const response = await get({ headers: GZIP });
    expect([response.headers.get("content-encoding"), await response.text()]).toEqual([encoding, TEXT]);
    expect((await get({ headers: { ...GZIP, "if-none-match": response.headers.get("etag") } })).status).toBe(304);
    expect(await (await get({ headers: { ...GZIP, range: "bytes=0-2" } })).text()).toBe("<p>");
  });
});

describe("tokens", () => {
  /** Whether two texts have eight characters in a row in common, which compression could find. */
  const overlap = (a, b) => [...a.slice(7)].some((_, i) => b.includes(a.slice(i, i + 8)));

  test("an action's differs in each reply, and each one works, as does the unmasked one in older pages", async () => {
    const link = `<a href="${token("blockingAction")}">go</a>`;
    const producer = await scriptedProducer({ handlers: { getMarkup: () => link } });
    const portal = await testPortal(producer);
    const cookie = cookieFrom(await portal.get("/pages/home"));
    const read = async () => /@action\.t([\w-]+)/.exec(await portal.html("/pages/home", { cookie }))[1];
    const [one, other] = [await read(), await read()];
    expect(overlap(one, other)).toBe(false);

    const [pad, masked] = [one.slice(0, 22), one.slice(22)].map((half) => Buffer.from(`${half}AA`, "base64url"));
    const unmasked = Buffer.from(pad.map((byte, i) => byte ^ masked[i])).toString("base64url");
    const statusOf = async (given) => (await portal.get(`/pages/home/a/@action.t${given}`, { cookie })).status;
    const mixed = one.slice(0, 22) + other.slice(22);
    const given = [one, other, unmasked.slice(0, 22), mixed, one.slice(22)];
    expect(await Promise.all(given.map(statusOf))).toEqual([303, 303, 303, 403, 403]);
  });

  test("those of the portal's own forms differ in each reply", async () => {
    const portal = await runPortal();
    for (const [user, path] of [
      [portal.stranger(), "/sign-in"],
      [await portal.as("administrator"), "/admin/new-page"],
    ]) {
      const read = async () =>
        [...(await user.get(path)).html.matchAll(/name="token" value="(.*?)"/g)].map((m) => m[1]);
      const [first, second] = [await read(), await read()];
      expect(first).not.toEqual([]);
      expect(overlap(first.join(), second.join(" "))).toBe(false);
    }
  });

  test("a masked token matches its own and no other", () => {
    const tokens = fc.stringMatching(/^[\w-]{22}$/);
    fc.assert(
      fc.property(tokens, tokens, fc.string({ unit: "binary", size: "medium" }), (one, other, noise) => {
        expect(isToken(maskToken(one), one)).toBe(true);
        expect(isToken(maskToken(one), other)).toBe(one === other);
        expect(isToken(noise, one)).toBe(noise === one);
      }),
    );
  });
});

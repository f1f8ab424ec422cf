import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "../support/folders.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { administeredPortal, BASIC, BASIC_HEADER, makePage, register, runPortal } from "./setup.js";

const svg = (inside, attributes = "") => `<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${inside}</svg>`;
const LOGO = svg('<circle r="4" fill="teal"/>');
const PNG = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");

/** Sends one of the screen's forms as a browser does, with a file. */
async function upload(admin, button, field, content, typed = {}) {
  const shown = await admin.get("/admin/settings");
  const body = new FormData();
  for (const [name, value] of shown.form(button).values) body.set(name, typed[name] ?? value);
  body.set(field, new Blob([content]), "any.png");
  return shown.press(button, {}, { body });
}
const setLogo = (admin, content, typed) => upload(admin, "Save", "logo", content, typed);
const checkFile = (admin, content) => upload(admin, "Check the file", "file", content);
const logoPath = ({ html }) => /rel="icon" href="([^"]+)"/.exec(html)[1];
const fromOrigin = async (portal, origin) =>
  (await portal.stranger({ origin }).request("/publish/home")).headers.get("access-control-allow-origin");

describeEachDatabase("the settings", (newLocation) => {
  test("hold at another instance from its next request, unless its file sets them", async () => {
    const location = await newLocation();
    const { portal, admin } = await administeredPortal({}, { location });
    const [other, idle] = [await runPortal({}, { location }), await runPortal({}, { location })];
    const theme = { logo: join(tempFolder({ "logo.svg": svg("<g/>") }), "logo.svg") };
    const filed = await runPortal({ title: "Portal", theme, embedding: { origins: [] } }, { location });
    await makePage(admin, "Home", [], { audience: "everyone" });
    const home = (one) => one.stranger().get("/pages/home");
    const before = logoPath(await home(other));
    await setLogo(admin, LOGO, { title: "Intra <net>", embeddingOrigins: "https://www.example.com/any/page" });

    const shown = await home(other);
    expect(shown.all("title")).toEqual(["Home · Intra <net>"]);
    const logo = await idle.stranger().request(logoPath(shown));
    expect([logo.headers.get("content-type"), await logo.text()]).toEqual(["image/svg+xml", LOGO]);
    expect(logo.headers.get("content-security-policy")).toContain("sandbox");
    expect(await fromOrigin(other, "https://www.example.com")).toBe("https://www.example.com");
    expect(await fromOrigin(other, "https://example.com")).toBe(null);

    expect((await home(filed)).all("title")).toEqual(["Home · Portal"]);
    expect(await (await filed.stranger().request("/assets/logo")).text()).toBe(svg("<g/>"));
    expect(await fromOrigin(filed, "https://www.example.com")).toBe(null);
    const managed = await (await filed.as("administrator")).get("/admin/settings");
    expect([managed.text, managed.all("button")]).toEqual([
      expect.stringContaining("Title Managed by file"),
      expect.not.arrayContaining(["Save"]),
    ]);

    await (await admin.get("/admin/settings")).press("Save", { title: "", removeLogo: "true", embeddingOrigins: "" });
    expect([logoPath(await home(other)), (await home(portal)).all("title")]).toEqual([before, ["Home · Portal"]]);
    expect(await fromOrigin(other, "https://www.example.com")).toBe(null);
  });

  test("are exported with the site, and imported at another portal once its secrets are typed", async () => {
    const producer = await scriptedProducer();
    const { admin: source } = await administeredPortal();
    await register(source, producer, BASIC);
    await makePage(source, "Home", ["a"]);
    await setLogo(source, PNG, { title: "Intranet" });
    const { html: file, headers } = await (await source.get("/admin/settings")).press("Download");
    expect([headers.get("content-disposition"), file]).toEqual([
      expect.stringMatching(/^attachment/),
      expect.not.stringContaining("pw-of"),
    ]);

    const { admin } = await administeredPortal({}, { location: await newLocation() });
    const preview = await (
      await checkFile(admin, file)
    ).press("Check the file", { "secret:hr basic.password": BASIC["basic.password"] });
    expect(preview.all("h2")).toEqual([
      "Settings Title Replace",
      "Settings Logo Replace",
      "Producer hr Add",
      "Page Home Add",
    ]);
    expect(preview.html).not.toContain("pw-of");
    await makePage(admin, "Home", [], { audience: "everyone" });
    const overtaken = await preview.press("Import");
    expect([overtaken.status, overtaken.text]).toEqual([
      409,
      expect.stringContaining("Who may see itEveryonePeople who sign in"),
    ]);
    expect((await overtaken.press("Import")).text).toMatch(/Imported.*Producer hr Addedadministrator, by an import/);
    producer.calls.length = 0;
    await eventually(async () => expect((await admin.get("/pages/home")).html).toMatch(/Intranet.*Markup of a/s));
    expect(producer.calls.at(-1).headers.authorization).toBe(BASIC_HEADER);
    expect((await admin.request("/assets/logo")).headers.get("content-type")).toBe("image/png");
    expect((await checkFile(admin, file)).text).toContain("nothing that would change");
  });
});

describe("what is uploaded", () => {
  let admin;
  beforeAll(async () => void ({ admin } = await administeredPortal({ limits: { importBytes: "600KB" } })));

  test.each([
    [svg("<script>1</script>"), "<script>"],
    [svg('<s:script xmlns:s="http://www.w3.org/2000/svg"/>'), "<script>"],
    [svg("", 'onload="1"'), "onload"],
    [svg("<foreignObject/>"), "<foreignObject>"],
    [svg('<iframe xmlns="http://www.w3.org/1999/xhtml"/>'), "<iframe>"],
    [svg('<a xmlns:x="http://www.w3.org/1999/xlink" x:href="java&#115;cript:1"/>'), "an outside x:href"],
    [svg('<a><set attributeName="href" to="javascript:1"/></a>'), "an animated href"],
    [`<?xml-stylesheet href="a.xsl"?>${LOGO}`, "xml-stylesheet"],
    [`<!DOCTYPE svg [<!ATTLIST svg onload CDATA "1">]>${LOGO}`, "DOCTYPE"],
    [`<html>${LOGO}</html>`, "not an SVG"],
    [LOGO.slice(0, -3), "cannot be read"],
    ["%PDF-1.7", "not an SVG"],
    [svg(" ".repeat(300_000)), "up to 256 KB"],
  ])("as a logo is refused (%#)", async (content, words) => {
    const shown = await setLogo(admin, content, { title: "Typed" });
    expect([shown.status, shown.text, shown.form("Save").values.get("title")]).toEqual([
      400,
      expect.stringContaining(words),
      "Typed",
    ]);
    const logo = `data:image/png;base64,${btoa(content)}`;
    expect((await checkFile(admin, JSON.stringify({ settings: { logo } }))).text).toContain(words);
  });

  test("as a logo may be an SVG file as drawing programs save it", async () => {
    const drawing = svg('<title>Größe</title><style>g{fill:red}</style><g id="a"/><use href="#a"/>');
    const start = (encoding) =>
      `<?xml version="1.0" encoding="${encoding}"?>\r\n<!-- c --><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd">`;
    for (const file of [
      Buffer.from(`\ufeff${start("UTF-16")}${drawing}`, "utf16le"),
      Buffer.from(start("ISO-8859-1") + drawing, "latin1"),
    ]) {
      expect((await setLogo(admin, file)).status).toBe(200);
      expect(await (await admin.request("/assets/logo")).text()).toContain(drawing);
    }
  });

  test("as a logo may be a photograph by mistake, and nothing typed is lost", async () => {
    const shown = await setLogo(admin, Buffer.concat([PNG, Buffer.alloc(1_000_000)]), { title: "Typed" });
    expect([shown.text, shown.form("Save").values.get("title")]).toEqual([
      expect.stringContaining("up to 256 KB."),
      "Typed",
    ]);
  });

  test("with a bad origin asks for the logo again", async () => {
    const shown = await setLogo(admin, LOGO, { embeddingOrigins: "https://*.example.com" });
    expect(shown.text).toMatch(/Choose the file again.*Expected one exact origin/);
  });

  test("as a site cannot read the server's variables or files", async () => {
    const file = join(tempFolder(), "key.pem");
    writeFileSync(file, "-----BEGIN PRIVATE KEY-----");
    const withProducer = (more) =>
      checkFile(admin, JSON.stringify({ producers: [{ name: "x", wsdl: "http://127.0.0.1:1/", ...more }] }));
    const asked = await withProducer({
      basic: { username: { env: "PATH" }, password: "p" },
      registration: { properties: { env: { env: "HOME" } } },
    });
    expect(asked.all("label")).toEqual(["x › HTTP Basic credentials › User name", "x › registration.properties.env"]);
    for (const more of [{ tls: { ca: file } }, { wsSecurity: { signature: { pkcs12: file } } }])
      expect((await withProducer(more)).text).toContain("cannot name a file on the server");
    const disguised = await withProducer({ registration: { properties: { userCategories: { env: "PATH" } } } });
    expect(disguised.all("label")).toEqual(["x › registration.properties.userCategories"]);
  });

  test.each([
    ["", "the file is empty"],
    ["pages:\n  - name: a\n    titel: b", "site.yaml:3: pages[0].titel: unknown key"],
    ['{ "pages": [', "not valid JSON"],
    ['// by hand\n{ "page": [] }', "site.json:2: page: unknown key"],
    [PNG, "save the file as UTF-8"],
    ["#".repeat(700_000), "wsrp import"],
  ])("as a site says what is wrong with it (%#)", async (content, words) => {
    const shown = await checkFile(admin, content);
    expect([shown.status >= 400, shown.text]).toEqual([true, expect.stringContaining(words)]);
  });

  test("as a site may be an export of the first release", async () => {
    const producer = await scriptedProducer({
      portlets: ["samples.Greeter", "samples.Counter"],
      handlers: { getPortletProperties: () => ({}), setPortletProperties: ({ portletContext }) => portletContext },
    });
    const file = readFileSync(new URL("first-release-export.yaml", import.meta.url), "utf8").replace(
      /http:\S+WSDL/,
      producer.wsdl,
    );
    const preview = await (await checkFile(admin, file)).press("Check the file", { "secret:hr basic.password": "p" });
    expect((await preview.press("Import")).text).toContain("Imported");
    await eventually(async () => expect((await admin.get("/pages/home")).text).toMatch(/Zuhause <ü>.*Markup of clone/));
    expect(producer.requests("setPortletProperties")).toMatchObject([
      { propertyList: { properties: [{ stringValue: "everyone" }] } },
    ]);
  });
});

import { gzipSync } from "node:zlib";
import { tempFolder } from "../support/folders.js";
import { homePage, testPortal } from "./setup.js";

const withFiles = (files, settings) =>
  testPortal(undefined, { pages: [homePage([])], ...settings }, { baseFolder: tempFolder(files) });

describe("the theme", () => {
  test("defines every standard portlet class", async () => {
    const css = await (await withFiles({})).html("/assets/theme.css");
    const parts = ["header", "body", "alternate", "selected", "subheader", "footer", "text"];
    const families = {
      "": ["font", "font-dim", "menu", "icon-label", "dlg-icon-label"],
      "msg-": ["status", "info", "error", "alert", "success"],
      "section-": parts,
      "table-": parts,
      "form-": ["label", "input-field", "button", "field-label", "field"],
      "menu-": [
        "item",
        "item-selected",
        "item-hover",
        "item-hover-selected",
        "cascade-item",
        "cascade-item-selected",
        "description",
        "caption",
        "cascade",
        "separator",
        "cascade-separator",
        "content",
        "indicator",
      ],
    };
    const names = Object.entries(families).flatMap(([family, ends]) => ends.map((end) => `portlet-${family}${end}`));
    expect(names.filter((name) => !new RegExp(`^\\.${name}(,| \\{)`, "m").test(css))).toEqual([]);
    expect(css).not.toMatch(/@import|url\("(?!data:)/);
  });

  test("is kept by browsers for as long as it is the same", async () => {
    const portal = await withFiles({});
    const url = /href="([^"]*theme\.css[^"]*)"/.exec(await portal.html())[1];
    const { headers } = await portal.get(url);
    expect([headers.get("cache-control"), headers.get("content-encoding")]).toEqual([
      expect.stringContaining("immutable"),
      "gzip",
    ]);
    expect((await portal.get("/assets/theme.css")).headers.get("cache-control")).toBe("no-cache");
    expect((await portal.get(url, { "if-none-match": headers.get("etag") })).status).toBe(304);
  });

  test("takes the operator's stylesheet, logo, files and colour scheme", async () => {
    const portal = await withFiles(
      {
        "our.css": Buffer.from("\ufeff:root { --accent: teal } /* é */", "utf16le"),
        "our.PNG": "image",
        "more/a.woff2": "font",
      },
      { theme: { stylesheet: "our.css", logo: "our.PNG", files: "more", colorScheme: "dark" } },
    );
    expect(await portal.html()).toMatch(/data-theme="dark".*theme\.css.*site\.css/s);
    expect(await portal.html("/assets/site.css")).toBe(":root { --accent: teal } /* é */");
    expect((await portal.get("/assets/logo")).headers.get("content-type")).toBe("image/png");
    expect(await portal.html("/assets/a.woff2")).toBe("font");
    expect((await portal.get("/assets/..%2four.css")).status).toBe(404);
  });

  test.each([
    [{ stylesheet: "absent.css" }, /theme\.stylesheet: .*absent\.css: there is no such file/],
    [{ logo: "logo.txt" }, /theme\.logo: .*expected one of \.svg/],
    [{ files: "absent" }, /theme\.files: .*there is no such folder/],
  ])("names a file that it cannot use: %j", async (theme, message) => {
    await expect(withFiles({}, { theme })).rejects.toThrow(message);
  });

  test("the publishing script is under 10 KB gzipped", async () => {
    const response = await (await withFiles({})).get("/publish/portlet-source.js");
    expect(response.headers.get("content-type")).toContain("text/javascript");
    expect(gzipSync(await response.text()).length).toBeLessThan(10_000);
  });
});

describe("interface text", () => {
  const texts = { fr: "fr.json" };
  const french = {
    "fr.json": `\ufeff${JSON.stringify({ "site.skip": "", "page.empty": "Cette page n'a <pas> de portlet." })}`,
  };

  test("follows the browser's language, and stays English where a translation has a gap", async () => {
    const portal = await withFiles(french, { texts });
    const html = await portal.html("/pages/home", { "accept-language": "de, en;q=0.5, fr-CA;q=0.8" });
    expect(html).toMatch(/<html lang="fr".*Skip to content.*Cette page n&#39;a &lt;pas&gt; de portlet\./s);
    expect(await portal.html("/pages/home", { "accept-language": "de" })).toContain('<html lang="en"');
  });

  test("falls back to the operator's language", async () => {
    const portal = await withFiles(french, { texts, language: "fr" });
    expect(await portal.html("/pages/home", { "accept-language": "de" })).toContain("Cette page");
    await expect(withFiles({}, { language: "fr" })).rejects.toThrow("language: there is no text in fr");
  });

  test.each([
    ['{"page.emtpy": "x"}', '"page.emtpy" is not a key'],
    ['{"page.empty": 1}', '"page.empty": expected text'],
    ['{"site.account": "{nom}"}', "{nom} is not one of this text's blanks"],
    ["{", "texts.fr: "],
  ])("refuses %s", async (content, message) => {
    await expect(withFiles({ "fr.json": content }, { texts })).rejects.toThrow(message);
  });
});

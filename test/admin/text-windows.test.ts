// Windows in Markdown: from a configuration file, from the editor, and through an export.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { portalSettings } from "../../consumer/portal/settings.js";
import { parseSettings } from "../../src/settings/parse.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { administeredPortal, columnsIn, makePage, MARKUP, runPortal } from "./setup.js";

const siteWith = (...windows) => ({ pages: [{ name: "home", public: true, columns: [windows] }] });
const write = async (editor, typed, button = "Save") =>
  (await editor.follow("Add text: Column 1")).press(button, typed);

test("a file's text shows with no producer, to those who may see it, with links below the portal's prefix", async () => {
  const markdown = "# Today\n\n## Lunch\n\n[a](/pages/x) [b](y) [c](/wiki) [d](#top) notes.md https://example.org/";
  const site = siteWith({ id: "news", title: "News", markdown }, { id: "pay", markdown: "Payroll", roles: ["hr"] });
  const { portal, admin } = await administeredPortal(site, { prefix: "/intranet" });
  const page = await portal.stranger().get("/pages/home");
  expect([page.all("h2"), page.all("h3"), page.all("h4")]).toEqual([["News"], ["Today"], ["Lunch"]]);
  expect(/<div class="markdown">.*?<\/div>/s.exec(page.html)[0].match(/(?<=href=")[^"]+/g)).toEqual([
    "/intranet/pages/x",
    "/intranet/pages/y",
    "/wiki",
    "#top",
    "https://example.org/",
  ]);
  expect(page.text).not.toMatch(/Payroll|Change title/);
  expect((await (await portal.as("hr")).get("/pages/home")).text).toContain("Payroll");
  expect((await admin.get("/pages/home")).html).not.toContain("Edit text");
  expect((await admin.get("/admin")).text).not.toContain("no producer");
  expect(portal.logged()).not.toContain("not registered");
});

test.each([
  [{ id: "a" }, "producer: missing; expected a producer and a portlet, or else markdown"],
  [{ id: "a", producer: "p" }, "portlet: missing"],
  [{ id: "a", markdown: "x", portlet: "p" }, "portlet: a window with markdown shows no portlet"],
  [{ id: "a", markdown: "x", preferences: { a: 1 } }, "preferences: a window with markdown"],
  [{ id: "a", markdown: "x".repeat(50_001) }, "markdown: expected at most 50000 characters"],
  [{ id: "a", markdwn: "x" }, "markdwn: unknown key"],
])("a window that is neither one thing nor the other is refused (%#)", (window, message) => {
  expect(() => parseSettings(portalSettings, siteWith(window), "test")).toThrow(`columns[0][0].${message}`);
});

test("a designer writes, previews, edits from the page and removes; a refusal keeps what was typed", async () => {
  const portal = await runPortal();
  const designer = await portal.as("designer");
  const editor = await makePage(designer, "Home", [], { audience: "everyone" });
  const previewed = await write(editor, { title: MARKUP, markdown: "**bold** </textarea>" }, "Preview");
  expect(previewed.html).toContain("<strong>bold</strong> &lt;/textarea&gt;");
  expect(columnsIn(await designer.get(editor.path)).flat()).toEqual([]);

  const wide = `|${"a|".repeat(250)}\n|${"-|".repeat(250)}\n${"x\n".repeat(250)}\n`;
  const refused = await previewed.press("Save", { markdown: wide });
  expect([refused.status, refused.form("Save").values.get("markdown")]).toEqual([400, wide.trim()]);
  expect(refused.text).toContain("Split it in two");
  expect((await previewed.press("Save", { title: "" })).text).toContain("This is needed");

  await previewed.press("Save");
  const shown = await portal.stranger().get("/pages/home");
  expect([shown.all("h2"), shown.all("strong")]).toEqual([[MARKUP], ["bold"]]);
  expect(shown.html).not.toContain("Edit text");

  const form = await (await designer.get("/pages/home")).follow("Edit text");
  const saved = await form.press("Save", { title: "Notes", markdown: "Größe\r\n\r\n- 日本" });
  expect((await portal.stranger().get("/pages/home")).text).toContain("Größe 日本");
  const stale = await form.press("Save", { markdown: "Mine" });
  expect([stale.status, stale.form("Save").values.get("markdown")]).toEqual([409, "Mine"]);
  await (await saved.follow("Remove: Notes")).press("Remove");
  expect((await portal.stranger().get("/pages/home")).text).not.toContain("Größe");
});

test("text comes through an export and an import unchanged", async () => {
  const [from, to] = [tempFolder(), tempFolder()];
  const markdown = "# Not a YAML comment: ${HOME}\n\n    code\n\nline  \nbreak\t😀";
  const source = await administeredPortal({}, { location: { data: from } });
  await write(await makePage(source.admin, "Home"), { title: "Notes", markdown });
  const file = join(tempFolder(), "site.yaml");
  expect(await runWsrp(["export", file, "--data", from])).toMatchObject({ code: 0 });
  expect(readFileSync(file, "utf8")).not.toMatch(/producer:|portlet:/);
  const target = await administeredPortal({}, { location: { data: to } });
  expect(await runWsrp(["import", file, "--data", to])).toMatchObject({ code: 0 });
  const form = await target.admin.get("/admin/pages/home/windows/notes");
  expect(form.form("Save").values.get("markdown")).toBe(markdown);
});

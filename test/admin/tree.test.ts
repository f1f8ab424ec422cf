// The tree of pages: from a file, in the editor, and through export and import.
import fc from "fast-check";
import { freeName } from "../../consumer/portal/admin/pages/names.js";
import { portalSettings } from "../../consumer/portal/settings.js";
import { exportSite, importSite, planImport, readSnapshot } from "../../consumer/portal/site/index.js";
import { PageTree } from "../../consumer/portal/site/page-tree.js";
import { parseSettings } from "../../src/settings/parse.js";
import { token } from "../portal/setup.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { makePage, register, runPortal } from "./setup.js";

const page = (name, parent, more = {}) => ({ name, title: name.toUpperCase(), parent, public: true, ...more });

/** The words of the links in one of a document's navigations. */
function linksIn({ html }, kind) {
  const markup = new RegExp(`<(nav|ul) class="${kind}".*?</(nav|main)>`, "s").exec(html)?.[0] ?? "";
  return [...markup.matchAll(/<a [^>]*>([^<]*)/g)].map(([, words]) => words);
}

/** Its portlets show their handle, which is a clone's once "Keep" has been followed. */
const keepingProducer = () =>
  scriptedProducer({
    handlers: {
      getMarkup: ({ portletContext }) =>
        `<p>I am ${portletContext.portletHandle}</p><a href="${token("blockingAction")}">Keep</a>`,
      performBlockingInteraction: () => ({ updateResponse: { portletContext: { portletHandle: "mine" } } }),
    },
  });

test("whatever their parents say, every page is in the tree once", () => {
  const parents = fc.array(fc.option(fc.nat(14).map(String), { nil: undefined }), { maxLength: 12 });
  fc.assert(
    fc.property(parents, (list) => {
      const pages = list.map((parent, index) => ({ name: String(index), parent }));
      const tree = new PageTree(pages);
      expect(
        tree
          .outline()
          .map((row) => row.page.name)
          .sort(),
      ).toEqual(pages.map(({ name }) => name).sort());
      for (const row of tree.outline()) expect(tree.ancestorsOf(row.page)).toHaveLength(row.depth);
    }),
  );
});

test.each([
  [[page("a", "b"), page("b", "a")], "pages[0].parent: a page cannot be below itself: a → b → a"],
  [[page("a", "a")], "a page cannot be below itself: a → a"],
  [[page("a", "typo")], 'pages[0].parent: this file has no page named "typo"'],
  [[page("a", undefined, { titles: { German: "A" } })], "pages[0].titles.German: expected a locale"],
  [[page("a", undefined, { titles: { de_ch: "A", "de-CH": "B" } })], "already a title for de-CH"],
])("a file's tree is checked (%#)", (pages, message) => {
  expect(() => parseSettings(portalSettings, { pages }, "file")).toThrow(message);
});

test("menus and breadcrumbs show each visitor what they may see, and nothing of the rest", async () => {
  const pages = [
    page("home"),
    page("secret", "home", { roles: ["staff"] }),
    page("open", "secret"),
    page("deep", "open"),
    page("unlisted", undefined, { navigation: false }),
    page("within", "unlisted"),
  ];
  const portal = await runPortal({ pages });
  const [staff, stranger] = [await portal.as("staff"), portal.stranger()];
  const theirs = await staff.get("/pages/deep");
  expect(linksIn(theirs, "site-nav")).toEqual(["HOME", "SECRET"]);
  expect(linksIn(theirs, "breadcrumbs")).toEqual(["HOME", "SECRET", "OPEN", "DEEP"]);
  const [deep, map] = [await stranger.get("/pages/deep"), await stranger.get("/sitemap")];
  expect(linksIn(deep, "site-nav")).toEqual(["HOME", "OPEN"]);
  expect(linksIn(deep, "breadcrumbs")).toEqual(["HOME", "OPEN", "DEEP"]);
  expect(linksIn(map, "site-map")).toEqual(["HOME", "OPEN", "DEEP"]);
  expect(deep.html + map.html).not.toMatch(/secret/i);
  expect(linksIn(await stranger.get("/pages/open"), "section-nav")).toEqual(["DEEP"]);
  expect(linksIn(await stranger.get("/pages/within"), "breadcrumbs")).toEqual(["UNLISTED", "WITHIN"]);
});

test("5,000 pages, each below the last, are served", async () => {
  const pages = Array.from({ length: 5000 }, (_, i) => page(`p${i}`, i ? `p${i - 1}` : undefined));
  const portal = await runPortal({ pages });
  const designer = await portal.as("designer");
  for (const path of ["/pages/p4999", "/sitemap", "/admin/pages"])
    expect((await designer.request(path)).status).toBe(200);
});

test.each([
  ["de-AT, en", "Neues", ' lang="de"'],
  ["en, de;q=0.8", "NEWS", ""],
  ["fr, ar;q=0.9, de;q=0.5", "أخبار", ' lang="ar" dir="rtl"'],
  ["pt-BR", "Novas", ' lang="pt-BR"'],
  ["pt-PT", "Notícias", ' lang="pt"'],
  ["ja", "NEWS", ""],
])("a browser that asks for %s gets the title %s", async (language, title, marks) => {
  const titles = { de: "Neues", ar: "أخبار", pt_br: "Novas", pt: "Notícias", ja: "" };
  const columns = [[{ id: "a", producer: "none", portlet: "a" }]];
  const portal = await runPortal({ pages: [page("news", undefined, { titles, columns })] });
  await portal.stranger().get("/pages/news");
  const shown = await portal.stranger({ "accept-language": language }).get("/pages/news");
  expect(linksIn(shown, "site-nav")).toEqual([title]);
  expect(shown.html).toContain(`<h1${marks}>${title}</h1>`);
  expect(shown.html).toContain(`<title>${title} `);
});

test.each([
  ["Größe & Übersicht", "grosse-ubersicht"],
  ["Новости компании", "novosti-kompanii"],
  ["Объявления", "obyavleniya"],
  ["الموارد البشرية", "lmwrd-lbshryh"],
  ["ニュース", "nyusu"],
  ["ショップ", "shoppu"],
  ["公司新闻", "gongsi-xinwen"],
  ["Łódź: Æble’s", "lodz-aebles"],
  ["🎉 Party", "party"],
  ["🎉", "tada"],
  ["?!", "page"],
  ["Home", "home-2"],
  [["人事部", "Human resources"], "human-resources"],
  ["word ".repeat(30), Array(12).fill("word").join("-")],
  ["x".repeat(100), "x".repeat(60)],
])("%s is named %s", (title, name) => {
  expect(freeName(title, "page", new Set(["home"]))).toBe(name);
});

test("any title gives a name that a page or a window may have", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", maxLength: 80 }), (title) => {
      expect(freeName(title, "page", new Set())).toMatch(/^[a-z0-9][a-z0-9-]{0,59}$/);
    }),
  );
});

describeEachDatabase("a tree that changes", (newLocation) => {
  test("a renamed and moved page keeps its links, their state, its branch and everyone's preferences", async () => {
    const portal = await runPortal({}, { location: await newLocation(), prefix: "/in" });
    const [admin, user] = [await portal.as("administrator"), await portal.as("user")];
    await register(admin, await keepingProducer());
    await makePage(admin, "Company");
    const editor = await makePage(admin, "Old", ["a"]);
    await makePage(admin, "Child", [], { parent: "old", titles: "de: Kind\r\n\r\nfr = Enfant" });
    await (await user.get("/in/pages/old")).follow("Keep");
    const moved = await (await editor.follow("Page settings")).press("Save", { name: "middle", parent: "company" });
    await (await moved.follow("Page settings")).press("Save", { name: "new" });

    const state = "/a.mhelp?x=1";
    const answers = [
      await user.request(`/in/pages/old${state}`),
      await user.request("/in/pages/middle", { method: "POST" }),
    ];
    expect(answers.map(({ status, headers }) => [status, headers.get("location")])).toEqual([
      [301, `/in/pages/new${state}`],
      [308, "/in/pages/new"],
    ]);
    expect((await user.get("/in/pages/old")).text).toContain("I am mine");
    expect((await portal.stranger().request("/in/pages/old")).headers.get("location")).toMatch(/sign-in.*old$/);

    // Another page may take the old name, and does not get the branch with it.
    await makePage(admin, "Old");
    expect((await user.get("/in/pages/old")).path).toBe("/in/pages/old");
    user.headers = { "accept-language": "fr" };
    expect(linksIn(await user.get("/in/pages/child"), "breadcrumbs")).toEqual(["Company", "Old", "Enfant"]);

    const question = await admin.get("/in/admin/pages/new/delete");
    expect(question.text).toContain("The page directly below it stays");
    await question.press("Delete page");
    expect(linksIn(await user.get("/in/pages/child"), "breadcrumbs")).toEqual(["Company", "Enfant"]);
  });

  test("two designers cannot close a circle between them", async () => {
    const designer = await (await runPortal({}, { location: await newLocation() })).as("designer");
    const forms = [];
    for (const title of ["A", "B"]) forms.push(await (await makePage(designer, title)).follow("Page settings"));
    const answers = await Promise.all([
      forms[0].press("Save", { parent: "b" }),
      forms[1].press("Save", { parent: "a" }),
    ]);
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 400]);
    expect(answers.map(({ text }) => text).join()).toContain("A page cannot be below itself");
  });

  test("a page that the file renames takes its preferences and its stored branch along", async () => {
    const [location, { wsdl }] = [await newLocation(), await keepingProducer()];
    const columns = [[{ id: "a", producer: "p", portlet: "a" }]];
    const start = (...pages) => runPortal({ producers: [{ name: "p", wsdl }], pages }, { location });
    let portal = await start(page("old", undefined, { columns }));
    await (await (await portal.as("user")).get("/pages/old")).follow("Keep");
    await makePage(await portal.as("designer"), "Child", [], { parent: "old" });
    await portal.stop();

    portal = await start(page("new", undefined, { columns, formerNames: ["old"] }));
    const shown = await (await portal.as("user")).get("/pages/old");
    expect([shown.path, linksIn(shown, "section-nav")]).toEqual(["/pages/new", ["Child"]]);
    expect(shown.text).toContain("I am mine");
    await portal.stop();

    const designer = await (await start()).as("designer");
    expect((await designer.get("/")).path).toBe("/pages/child");
    expect((await designer.get("/admin/pages")).text).toContain("Its parent, old, is gone");
  });
});

test("the form refuses titles that it cannot read, and starts a page below a private one as private", async () => {
  const designer = await (await runPortal()).as("designer");
  expect((await makePage(designer, "A", [], { titles: "Neues" })).text).toContain("Begin “Neues” with a language");
  expect((await makePage(designer, "A", [], { titles: "de: a\nDE: b" })).text).toContain("two titles for de");
  expect((await makePage(designer, "A", [], { parent: "gone" })).text).toContain("deleted or renamed");
  const editor = await makePage(designer, "Board", [], { audience: "roles", roles: "board" });
  const { values } = (await editor.follow("Add a page below")).form("Create the page");
  expect(["parent", "audience", "role"].map((name) => values.get(name))).toEqual(["board", "roles", "board"]);
});

test("a page changes places only with those beside it", async () => {
  const designer = await (await runPortal()).as("designer");
  for (const [title, parent = ""] of [["A"], ["A1", "a"], ["B"], ["A2", "a"]])
    await makePage(designer, title, [], { parent });
  const list = await (await (await designer.get("/admin/pages")).press("Move A2 up")).press("Move A down");
  expect(list.html).toMatch(/id="up-a"[^>]* autofocus/);
  expect(linksIn(list, "site-nav")).toEqual(["B", "A", "A2", "A1"]);
});

test("an export carries the tree, and an import follows a rename and refuses a broken tree", async () => {
  const { store } = await runPortal();
  const settings = parseSettings(portalSettings, {}, "test");
  const author = { name: "operator", via: "import" };
  const snapshot = () => readSnapshot(store, settings);
  const plan = async (...pages) =>
    planImport({ values: { pages }, locate: (path) => path.join("."), folder: "." }, await snapshot(), store);
  const load = async (...pages) =>
    importSite({ store }, settings.limits, author, undefined, await snapshot(), await plan(...pages));
  const exported = async () => (await exportSite(store, undefined, await snapshot(), { defaults: false })).file.pages;

  const pages = [page("b", "a", { titles: { de: "Be" } }), page("a")];
  await load(...pages);
  expect(await exported()).toEqual(pages);
  await expect(plan(page("c", "typo"))).rejects.toThrow("pages.0.parent: the page c is below typo, which is neither");
  await expect(plan(page("a", "b"))).rejects.toThrow("pages.0.parent: a page cannot be below itself: a → b → a");

  const { key } = (await snapshot()).pages.get("a");
  await load(page("z", undefined, { formerNames: ["a"] }));
  expect((await snapshot()).pages.get("z").key).toBe(key);
  expect((await exported())[0]).toMatchObject({ name: "b", parent: "z" });
  await load(page("z", "b"), page("b"));
  expect(await exported()).toEqual([page("z", "b", { formerNames: ["a"] }), page("b")]);
});

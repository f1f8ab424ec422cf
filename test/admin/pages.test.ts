import fc from "fast-check";
import pg from "pg";
import { moveWindow, reshape, SHAPES } from "../../consumer/portal/admin/pages/arrangement.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { describeEachDatabase, tempDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { columnsIn, makePage, register, runPortal } from "./setup.js";

const text = (value) => ({ value, lang: "en" });

async function start({ values, producer: options, ...host } = {}) {
  const producer = await scriptedProducer(options);
  const portal = await runPortal(values, host);
  await register(await portal.as("administrator"), producer);
  return { producer, portal, designer: await portal.as("designer") };
}

describeEachDatabase("the page editor", (newLocation) => {
  test("makes, arranges, orders, renames and deletes pages, under a prefix", async () => {
    const { portal, designer } = await start({ location: await newLocation(), prefix: "/in" });
    let editor = await makePage(designer, "Café news", ["a", "b", "a"], { audience: "everyone" });
    expect([editor.path, columnsIn(editor)]).toEqual(["/in/admin/pages/cafe-news", [["a", "b", "a-2"], []]]);
    editor = await (await editor.press("Move b up")).press("Move b to the next column");
    expect(columnsIn(editor)).toEqual([["a", "a-2"], ["b"]]);
    await (await editor.follow("Settings: b")).press("Save", { title: "Mine", timeoutSeconds: "3" });
    const settings = await editor.follow("Page settings");
    expect(settings.html).toMatch(/name="assemblyTimeoutSeconds"[^>]* value="2"/);
    editor = await settings.press("Save", { name: "news", shape: "even:1", assemblyTimeoutSeconds: "30" });
    expect(columnsIn(editor)).toEqual([["a", "a-2", "b"]]);
    expect((await portal.stranger().get("/in/pages/news")).text).toContain("Mine");
    expect((await portal.stranger().get("/in/pages/cafe-news")).path).toBe("/in/pages/news");

    await makePage(designer, "日本語", [], { audience: "everyone" });
    const list = await (await designer.get("/in/admin/pages")).press("Move 日本語 up");
    expect((await portal.stranger().get("/in/")).path).toBe("/in/pages/ribenyu");
    for (const shown of [editor, settings, list]) expect(shown.html).not.toMatch(/(href|action|src)="\/(?!in\/)/);
    await (await editor.follow("Delete page")).press("Delete page");
    expect((await portal.stranger().get("/in/pages/news")).status).toBe(404);
  });

  test("of two designers who save at once, one is told, and keeps what they typed", async () => {
    const location = await newLocation();
    const { designer } = await start({ location });
    const other = await (await runPortal({}, { location })).as("other", ["designer"]);
    const stale = await makePage(designer, "Home", ["a", "b"]);
    const forms = await Promise.all([designer, other].map((who) => who.get("/admin/pages/home/settings")));
    const results = await Promise.all(forms.map((form, i) => form.press("Save", { title: `Title ${i}` })));
    expect(results.map(({ status }) => status).sort()).toEqual([200, 409]);
    const lost = results.findIndex(({ status }) => status === 409);
    expect(results[lost].text).toContain("Someone else changed this");
    expect((await designer.get("/pages/home")).all("h1")).toEqual([`Title ${1 - lost}`]);
    // A mistake in the same form must not pass for having seen the other's change.
    const mistaken = await forms[lost].press("Save", { name: "not valid" });
    expect((await mistaken.press("Save", { name: "home" })).status).toBe(409);
    expect((await results[lost].press("Save")).all("h1")).toEqual([`Title ${lost}`]);

    const moved = await stale.press("Move b up");
    expect([moved.status, columnsIn(moved)]).toEqual([409, [["a", "b"], []]]);
  });
});

describeWith(["postgres"], "two saves that both start before either ends", () => {
  test("the refused one goes ahead when it is sent again", async () => {
    const database = await tempDatabase();
    const { designer } = await start({ location: { database } });
    await makePage(designer, "Home", ["a"]);
    const form = await designer.get("/admin/pages/home/settings");
    const holder = new pg.Client(database);
    await holder.connect();
    await holder.query("begin; select * from portal_site for update");
    const saves = Promise.all(["One", "Two"].map((title) => form.press("Save", { title })));
    await eventually(async () => {
      await holder.query("select pg_stat_clear_snapshot()");
      const waiting = "select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
      expect((await holder.query(waiting)).rowCount).toBe(2);
    }).finally(() => holder.end());
    const refused = (await saves).find(({ status }) => status === 409);
    expect((await refused.press("Save", { title: "Again" })).all("h1")).toEqual(["Again"]);
  });
});

test("defaults outlive a change of name", async () => {
  const { portal, designer } = await start({
    producer: {
      handlers: {
        getMarkup: ({ portletContext, markupParams }) =>
          `${portletContext.portletHandle} in ${markupParams.mode} <a href="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite">Keep</a>`,
        performBlockingInteraction: () => ({ updateResponse: { portletContext: { portletHandle: "shared" } } }),
      },
    },
  });
  const editor = await makePage(designer, "Home", ["a"]);
  const defaults = await editor.follow("Edit defaults: a");
  expect(defaults.text).toContain("a in wsrp:edit");
  await defaults.follow("Keep");
  await (await editor.follow("Page settings")).press("Save", { name: "start" });
  expect((await (await portal.as("user")).get("/pages/start")).text).toContain("shared in wsrp:view");
});

test("a window in the configuration file whose producer is unknown gets a warning at start", async () => {
  const portal = await runPortal({
    pages: [{ name: "home", columns: [[{ id: "a", producer: "typo", portlet: "b" }]] }],
  });
  expect(portal.logged()).toMatch(/"producer":"typo".*not registered/);
});

test("bad settings and the limits are refused with their cause", async () => {
  const { designer } = await start({ values: { limits: { pages: 1, windowsPerPage: 1 } } });
  for (const [fields, words] of [
    [{ name: "a/b" }, "Expected up to 100 letters"],
    [{ title: "" }, "This is needed"],
    [{ assemblyTimeoutSeconds: "soon" }, "Expected a number of seconds"],
    [{ audience: "roles" }, "Choose at least one role"],
  ]) {
    expect((await makePage(designer, "Home", [], fields)).text).toContain(words);
  }
  expect((await makePage(designer, "Home", ["a", "b"])).text).toContain("A page can hold one window");
  expect((await makePage(designer, "More")).text).toContain("limit of 1 is reached");
});

test("the repository searches, filters and pages through 500 portlets, and previews one", async () => {
  const portlets = [
    ...Array.from({ length: 497 }, (_, i) => ({ portletHandle: `p${i}`, title: `Report ${i}` })),
    { portletHandle: "x", title: "Agenda", keywords: [text("résumé")] },
    { portletHandle: "y", title: "Résumé", modes: ["wsrp:view", "wsrp:preview"] },
    {
      portletHandle: "z",
      title: "Ticker",
      markupTypes: [{ mimeType: "text/vnd.wap.wml", modes: ["wsrp:view"], windowStates: ["wsrp:normal"] }],
    },
  ];
  const { producer, portal, designer } = await start({ producer: { portlets } });
  await register(await portal.as("administrator"), await scriptedProducer(), { name: "other" });
  const titles = async (query) => (await designer.get(`/admin/portlets?${query}`)).all("h3");
  expect(await titles("q=RESUME")).toEqual(["Résumé", "Agenda"]);
  expect(await titles("q=496+report")).toEqual(["Report 496"]);
  expect(await titles("type=text/vnd.wap.wml")).toEqual(["Ticker"]);
  expect(await titles("producer=other")).toEqual(["a", "b", "c"]);
  expect(await titles("producer=other&q=report")).toEqual([]);
  const second = await (await designer.get("/admin/portlets?q=report")).follow("Next");
  expect([second.all("h3")[0], second.text]).toEqual(["Report 30", expect.stringContaining("31–60 of 497")]);

  const preview = await (await designer.get("/admin/portlets?q=resume")).follow("Preview: Résumé");
  expect(preview.text).toContain("Markup of y");
  expect(producer.requests("getMarkup").at(-1).markupParams.mode).toBe("wsrp:preview");
  const placed = await (await preview.follow("Add to a page: Résumé")).press("Add to the page");
  expect([placed.path, columnsIn(placed)]).toEqual(["/admin/pages/home", [["resume"]]]);
  expect((await placed.follow("Page settings")).html).toMatch(/name="assemblyTimeoutSeconds"[^>]* value="2"/);
});

test("no series of moves and layouts loses or repeats a window", () => {
  const windows = [..."abcde"].map((id) => ({ id }));
  const step = fc.oneof(fc.constantFrom(...SHAPES), fc.tuple(fc.constantFrom(...windows), fc.nat(6), fc.nat(6)));
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const page = steps.reduce((at, next) => (Array.isArray(next) ? moveWindow(at, ...next) : reshape(at, next)), {
        columns: [windows],
      });
      expect(
        page.columns
          .flat()
          .map(({ id }) => id)
          .sort(),
      ).toEqual([..."abcde"]);
    }),
  );
});

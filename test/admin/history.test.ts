import { userInfo } from "node:os";
import { runWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { BASIC, columnsIn, makePage, PASSWORD, register, runPortal } from "./setup.js";

/** Each action on a shared portlet gives a new clone, whose handle its markup then shows. */
function cloningProducer() {
  let clones = 0;
  return scriptedProducer({
    handlers: {
      getMarkup: ({ portletContext }) =>
        `[${portletContext.portletHandle}] <a href="wsrp_rewrite?wsrp-urlType=blockingAction/wsrp_rewrite">Keep ${portletContext.portletHandle}</a>`,
      performBlockingInteraction: () => ({
        updateResponse: { portletContext: { portletHandle: `clone-${++clones}` } },
      }),
    },
  });
}

const shownTo = async (user, page) =>
  [...(await user.get(`/pages/${page}`)).text.matchAll(/\[(.*?)\]/g)].map(([, handle]) => handle);

describeEachDatabase("the history", (newLocation) => {
  let portal, producer, admin, designer, user;
  beforeAll(async () => {
    producer = await cloningProducer();
    portal = await runPortal({}, { location: await newLocation() });
    [admin, designer, user] = [await portal.as("administrator"), await portal.as("designer"), await portal.as("user")];
    await register(admin, producer, BASIC);
  });
  const personalise = async (page) =>
    (await (await user.get(`/pages/${page}`)).follow("Keep a")) &&
    (await shownTo(user, page)).find((handle) => handle.startsWith("clone"));

  test("says who changed what, with no secret, and shows a designer only the pages", async () => {
    await (
      await admin.get("/admin/producers/hr/edit")
    ).press("Save", { "basic.password": "a-newer-password", timeoutSeconds: "20" });
    await (
      await admin.get("/admin/people/new")
    ).press("Add an account", { name: "new_one", password: PASSWORD, role: "designer" });
    await (await admin.get("/admin/settings")).press("Save", { title: "Intranet" });
    const editor = await makePage(designer, "News", ["a"]);
    await (await editor.follow("Page settings")).press("Save");
    await (await editor.follow("Edit defaults: a")).follow("Keep a");

    const all = await admin.get("/admin/history");
    expect(all.all("h3").slice(0, 7)).toEqual([
      ...["Page News Defaults edited", "Page News Changed", "Page News Added", "Settings The portal Changed"],
      ...["Account new_one Added", "Producer hr Changed", "Producer hr Added"],
    ]);
    expect(all.text).toMatch(
      /Producer hr Changedadministrator · 20\d\d-.*Timeout, in seconds1020.*PasswordChanged; not recorded/,
    );
    const rows = await portal.store.db.selectFrom("portal_history").selectAll().execute();
    expect(JSON.stringify(rows) + all.html).not.toMatch(/pw-of-the|a-newer-password|plain words|scrypt/);
    const found = async (who, query) => (await who.get(`/admin/history?${query}`)).all("h3");
    expect(await found(admin, "q=NEW_")).toEqual(["Account new_one Added"]);
    expect(await found(admin, "kind=settings")).toEqual(["Settings The portal Changed"]);
    expect(await found(admin, "q=%00%25&subject=%00")).toEqual([]);
    expect(await found(designer, "kind=account")).toEqual(all.all("h3").slice(0, 3));
    expect(await found(designer, "subject=hr")).toEqual([]);
    expect(
      (await designer.get(`/admin/history/${rows.find((row) => row.kind === "producer" && row.old_settings).id}`))
        .status,
    ).toBe(404);
  });

  test("takes a page back, after saying who could then see it", async () => {
    const editor = await makePage(designer, "Plans", ["a"], { audience: "everyone" });
    const clone = await personalise("plans");
    await (
      await editor.follow("Page settings")
    ).press("Save", { audience: "signedIn", title: "Secret plans", name: "secret" });
    const history = await (await designer.get("/admin/pages/secret")).follow("History of this page");
    expect(history.all("h3")).toHaveLength(3);
    await (await designer.get("/admin/pages/secret/windows/a/remove")).press("Remove");
    const asked = await history.follow("Go back to before this: Secret plans");
    expect(asked.text).toMatch(/What will change.*Who may see itPeople who sign inEveryone.*Column 1Nonea/);
    await (await designer.get("/admin/pages/secret/settings")).press("Save", { assemblyTimeoutSeconds: "9" });
    const refused = await asked.press("Go back to this version");
    expect(refused.status).toBe(409);
    const back = await refused.press("Go back to this version");
    expect([back.path, back.all("h1"), await shownTo(user, "secret")]).toEqual([
      "/admin/pages/secret",
      ["Plans"],
      [clone],
    ]);
    expect((await designer.get("/admin/removed")).text).not.toContain("a on Plans");
  });

  test("brings a window back to its place with its preferences, which a new window does not get", async () => {
    const editor = await makePage(designer, "Desk", ["a", "b"]);
    const clone = await personalise("desk");
    const asked = await editor.follow("Remove: a");
    expect(asked.text).toContain("For 30 days");
    await (await (await asked.press("Remove")).follow("Add a portlet: Column 1")).press("Add to the page: a");
    expect(await shownTo(user, "desk")).not.toContain(clone);
    const list = await designer.get("/admin/removed");
    expect(columnsIn(await list.press("Bring back: a on Desk"))).toEqual([["a", "b", "a-2"], []]);
    expect(await shownTo(user, "desk")).toContain(clone);
    expect((await list.press("Bring back: a on Desk")).status).toBe(409);
  });

  test("brings a page back with the pages below it, under a free name", async () => {
    const editor = await makePage(designer, "Top", ["a"]);
    await makePage(designer, "Below", [], { parent: "top" });
    const clone = await personalise("top");
    await (await editor.follow("Delete page")).press("Delete page");
    await makePage(designer, "Other", [], { name: "top" });
    const back = await (await designer.get("/admin/removed")).press("Bring back: Top");
    expect([back.path, back.text]).toEqual(["/admin/pages/top-2", expect.stringContaining("a new address")]);
    expect(await shownTo(user, "top-2")).toEqual([clone]);
    const rows = await portal.store.db.selectFrom("portal_pages").selectAll().orderBy("position").execute();
    expect(rows.slice(-3).map(({ name, settings }) => [name, JSON.parse(settings).parent])).toEqual([
      ["top-2", undefined],
      ["below", "top-2"],
      ["top", undefined],
    ]);
    expect(producer.requests("destroyPortlets")).toEqual([]);
  });

  test("is bounded in entries and in bytes, each kind by itself", async () => {
    const small = await runPortal(
      { limits: { historyEntries: 3, historyBytes: 1500 } },
      { location: await newLocation() },
    );
    const own = await small.as("administrator");
    const kept = async (kind) => (await own.get(`/admin/history?kind=${kind}`)).all("h3");
    for (const title of "ABCD") await makePage(own, title);
    for (const name of "wxyz") await small.as(name);
    expect(await kept("page")).toEqual(["Page D Added", "Page C Added", "Page B Added"]);
    expect(await kept("account")).toHaveLength(3);
    await makePage(own, "E".repeat(1400), [], { name: "e" });
    expect(await kept("page")).toHaveLength(1);
  });
});

test("when the stated time is up, a window cannot come back, and its clones are destroyed", async () => {
  const producer = await cloningProducer();
  const portal = await runPortal({ limits: { removedWindowSeconds: 0.2, sweepSeconds: 0.05 } });
  const admin = await portal.as("administrator");
  await register(admin, producer);
  const editor = await makePage(admin, "Desk", ["a"]);
  await (await admin.get("/pages/desk")).follow("Keep a");
  await (await editor.follow("Remove: a")).press("Remove");
  await eventually(() => expect(producer.requests("destroyPortlets")).toMatchObject([{ portletHandles: ["clone-1"] }]));
  expect((await admin.get("/admin/removed")).text).toContain("Nothing was removed in that time");
});

test("commands are recorded under the system's user, and warn of a role that looks like another", async () => {
  const data = tempFolder();
  const portal = await runPortal({}, { location: { data } });
  const admin = await portal.as("boss", ["administrator", "staff"]);
  const cwd = tempFolder({ "site.yaml": "pages: [{ name: home, roles: [STAFF] }]" });
  const run = (...args) => runWsrp([...args, "--data", data], { cwd });
  const [roles, imported] = [await run("user", "roles", "boss", "Staff"), await run("import", "site.yaml")];
  expect([roles.code, roles.stderr]).toEqual([
    0,
    expect.stringContaining('"Staff" and "staff" are two different roles'),
  ]);
  expect([imported.code, imported.stderr]).toEqual([0, expect.stringContaining('"STAFF" and')]);
  const { username } = userInfo();
  expect((await admin.get("/admin/history")).text).toMatch(
    new RegExp(`Page home Added${username}, by wsrp import.*Account boss Changed${username}, on the command line`),
  );
  expect((await admin.get("/admin/people")).text).toMatch(
    /different roles, although their names look alike: STAFF, Staff, staff/,
  );
  // Twins that exist can still be chosen, and stay apart.
  expect((await admin.get("/pages/home")).status).toBe(403);
  expect((await makePage(admin, "Ours", [], { audience: "roles", roles: "Staff" })).status).toBe(200);
});

test("no form makes a role that looks like another", async () => {
  const portal = await runPortal();
  const admin = await portal.as("administrator", ["administrator", "staff"]);
  await register(admin, await scriptedProducer());
  await makePage(admin, "Home", ["a"]);
  for (const [path, button, typed] of [
    ["/admin/people/new", "Add an account", { name: "x", password: PASSWORD, roles: "Administrator" }],
    [`/admin/people/${admin.id}`, "Save", { roles: "ｓｔａｆｆ" }],
    ["/admin/new-page", "Create the page", { title: "x", audience: "roles", roles: "Staff" }],
    ["/admin/pages/home/settings", "Save", { audience: "roles", roles: "team, Team" }],
    ["/admin/pages/home/windows/a", "Save", { roles: "STAFF" }],
    ["/admin/pages/home/new-text", "Save", { title: "x", markdown: "x", roles: "Staff" }],
  ]) {
    const shown = await (await admin.get(path)).press(button, typed);
    expect([path, shown.status, shown.text]).toEqual([
      path,
      400,
      expect.stringContaining("would be two different roles"),
    ]);
  }
});

// Two people have the same form open. The second to save is told, and saving again undoes nothing of the first's.
import fc from "fast-check";
import { mergeInto } from "../../consumer/portal/admin/widgets/merge-form.js";
import { Form } from "../../consumer/portal/ui/form.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { BASIC, columnsIn, makePage, register, runPortal } from "./setup.js";

/** Posts a form as the first release wrote it. */
function withoutRevision(shown, button, typed) {
  return shown.press(button, { revision: [], ...typed });
}

describeEachDatabase("a stale form", (newLocation) => {
  let portal, producer, first, second;
  beforeAll(async () => {
    const location = await newLocation();
    producer = await scriptedProducer();
    portal = await runPortal({}, { location });
    first = await portal.as("first", ["administrator"]);
    second = await (location.database ? await runPortal({}, { location }) : portal).as("second", ["administrator"]);
    await register(first, producer, BASIC);
  });
  const both = (path) => Promise.all([first, second].map((who) => who.get(path)));
  const newAccount = async (name, roles) => {
    const { id } = await portal.accounts.admit({ issuer: "test", subject: name, name, roles: [], details: {} });
    await portal.accounts.change(id, { roles });
    return { path: `/admin/people/${id}`, now: () => portal.accounts.withId(id) };
  };

  test("of an account gives no revoked access back, however often it is sent", async () => {
    const account = await newAccount("leaver", ["administrator", "staff"]);
    const [fresh, stale] = await both(account.path);
    await fresh.press("Save", { disabled: "true", role: "staff" });
    const typed = { phone: "123", role: ["administrator", "staff", "designer"] };
    const refused = await stale.press("Save", typed);
    expect([refused.status, (await stale.press("Save", typed)).status]).toEqual([409, 409]);
    expect(refused.text).toMatch(/first · .*Rolesadministrator, staffstaff.*DisabledNoYes/);
    expect(await account.now()).toMatchObject({ disabled: true, roles: ["staff"], details: {} });
    await refused.press("Save");
    expect(await account.now()).toMatchObject({
      disabled: true,
      roles: ["designer", "staff"],
      details: { phone: "123" },
    });
  });

  test("of an account loses to exactly one that is sent at the same moment", async () => {
    const account = await newAccount("raced", []);
    const forms = [...(await both(account.path)), ...(await both(account.path))];
    const results = await Promise.all(forms.map((form, i) => form.press("Save", { phone: String(i) })));
    expect(results.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);
    expect((await account.now()).details.phone).toBe(String(results.findIndex(({ status }) => status === 200)));
    expect(results.find(({ status }) => status === 409).text).toContain("You both changed this");
  });

  test("tells of a new password without showing it, and asks for its own again", async () => {
    const { id } = await portal.addAccount("local");
    const [fresh, stale] = await both(`/admin/people/${id}`);
    const removal = await stale.follow("Remove");
    await fresh.press("Save", { password: "the first long password" });
    const refused = await stale.press("Save", { password: "the second long password" });
    expect(refused.text).toMatch(/PasswordChanged; not recorded.*Type the new password again/);
    expect(refused.html).not.toMatch(/long password|scrypt/);
    const told = await removal.press("Remove");
    expect([told.status, told.text]).toEqual([409, expect.stringContaining("Changed; not recorded")]);
    expect((await told.press("Remove")).text).toContain("The account was removed");
  });

  test("that names no revision works for a program, unless it gives back what someone else took", async () => {
    const account = await newAccount("scripted", ["staff"]);
    const post = async (typed) => (await withoutRevision(await second.get(account.path), "Save", typed)).status;
    for (const typed of [
      { role: ["staff", "designer"] },
      { role: "staff", disabled: "true" },
      { role: ["staff", "designer"], disabled: [] },
    ])
      expect(await post(typed)).toBe(200);
    const old = await second.get(account.path);
    await (await second.get(account.path)).press("Save", { role: "staff" });
    const refused = await withoutRevision(old, "Save", { phone: "1" });
    expect([refused.status, refused.text]).toEqual([
      409,
      expect.stringMatching(/You sent.*roles?staffdesigner, staff/),
    ]);
    await refused.press("Save");
    expect((await account.now()).roles).toEqual(["staff"]);
    expect(await post({ phone: "2" })).toBe(200);
    await (await first.get(account.path)).press("Save", { disabled: "true" });
    expect(await post({ disabled: [] })).toBe(409);
    expect((await withoutRevision(await second.get(`${account.path}/remove`), "Remove")).status).toBe(200);
  });

  test("of a page leaves it private, under its new name", async () => {
    await makePage(first, "Pay", ["a"], { audience: "everyone" });
    const [fresh, stale] = await both("/admin/pages/pay/settings");
    await fresh.press("Save", { audience: "roles", roles: "payroll", name: "wages" });
    const refused = await stale.press("Save", { title: "Pay slips" });
    expect([refused.status, refused.text]).toEqual([409, expect.stringContaining("Who may see itEveryonepayroll")]);
    const saved = await refused.press("Save");
    expect([saved.path, saved.all("h1")]).toEqual(["/admin/pages/wages", ["Pay slips"]]);
    expect((await portal.stranger().get("/pages/wages")).path).toBe("/sign-in");
  });

  test("of a window keeps its roles, and a removal shows what was added since", async () => {
    const editor = await makePage(first, "Team", ["a"]);
    const deletion = await second.get("/admin/pages/team/delete");
    const [fresh, stale] = await both("/admin/pages/team/windows/a");
    await fresh.press("Save", { roles: "leads" });
    await (await editor.follow("Add a portlet: Column 1")).press("Add to the page: b");
    const saved = await (await stale.press("Save", { title: "Mine" })).press("Save");
    expect([columnsIn(saved)[0], saved.text]).toEqual([["a", "b"], expect.stringMatching(/Mine.*leads/)]);
    const told = await deletion.press("Delete page");
    expect([told.status, told.text]).toEqual([409, expect.stringContaining("Column 1aa, b")]);
  });

  test("of a window is not opened to all by two people who each take one role off it", async () => {
    const editor = await makePage(first, "Board", ["a"]);
    await (await editor.follow("Settings: a")).press("Save", { roles: "chair, clerk" });
    const [fresh, stale] = await both("/admin/pages/board/windows/a");
    await fresh.press("Save", { role: "chair" });
    const refused = await stale.press("Save", { role: "clerk" });
    expect([refused.form("Save").values.getAll("role"), refused.text]).toEqual([
      ["chair"],
      expect.stringContaining("would leave none"),
    ]);
  });

  test("of a text keeps the other's words", async () => {
    const editor = await makePage(first, "Notes");
    await (await editor.follow("Add text: Column 1")).press("Save", { title: "Hello", markdown: "one\r\ntwo" });
    const [fresh, stale] = await both("/admin/pages/notes/windows/hello");
    await fresh.press("Save", { markdown: "one\r\nthree" });
    await (await stale.press("Save", { title: "Hi", markdown: "one\r\ntwo" })).press("Save");
    expect((await first.get("/pages/notes")).text).toMatch(/Hi.*one three/);
  });

  test("of a producer keeps the other's password and settings, even after a mistake of its own", async () => {
    const [fresh, stale] = await both("/admin/producers/hr/edit");
    const toggle = await second.get("/admin/producers/hr");
    const mistaken = await stale.press("Save", { timeoutSeconds: "soon", displayName: "People" });
    await fresh.press("Save", {
      "basic.password": "a-newer-password",
      isolation: "sandbox",
      "categories:designer": "full",
    });
    const refused = await mistaken.press("Save", { timeoutSeconds: "20" });
    expect([refused.status, refused.text]).toEqual([409, expect.stringContaining("PasswordChanged; not recorded")]);
    expect(refused.html).not.toMatch(/a-newer-password|pw-of-the/);
    expect((await refused.press("Save")).all("h1")).toEqual(["People"]);
    const { settings } = await portal.store.db.selectFrom("portal_producers").selectAll().executeTakeFirst();
    expect(JSON.parse(settings)).toMatchObject({
      timeoutSeconds: 20,
      isolation: "sandbox",
      userCategories: { designer: ["full"] },
    });
    await eventually(() =>
      expect(producer.calls.at(-1).headers.authorization).toBe(`Basic ${btoa("portal:a-newer-password")}`),
    );
    const told = await toggle.press("Disable");
    expect([told.status, told.text]).toEqual([409, expect.stringContaining("sandbox")]);
    expect((await told.press("Disable")).text).toContain("The producer is disabled");
    await (await second.get("/admin/producers/hr")).press("Enable");
  });

  test("of the settings does not list an origin again", async () => {
    await (
      await first.get("/admin/settings")
    ).press("Save", { embeddingOrigins: "https://a.example\r\nhttps://b.example" });
    const [fresh, stale] = await both("/admin/settings");
    await fresh.press("Save", { embeddingOrigins: "https://a.example" });
    const refused = await stale.press("Save", { title: "Intranet" });
    expect(refused.status).toBe(409);
    const { values } = (await refused.press("Save")).form("Save");
    expect([values.get("title"), values.get("embeddingOrigins")]).toEqual(["Intranet", "https://a.example"]);
  });

  test("of one's own titles keeps what the other tab saved", async () => {
    await makePage(first, "Own", ["a"]);
    const path = "/personal/own/a";
    const [fresh, stale] = [await first.get(path), await first.get(path)];
    await fresh.press("Save", { title: "Long" });
    const refused = await stale.press("Save", { shortTitle: "S" });
    expect([refused.status, refused.text]).toEqual([409, expect.stringContaining("It is now “Long”")]);
    await refused.press("Save");
    const titles = async () =>
      ["title", "shortTitle"].map(URLSearchParams.prototype.get, (await first.get(path)).form("Save").values);
    expect(await titles()).toEqual(["Long", "S"]);
    await stale.press("Save", { title: "Program", "was.title": [], "was.shortTitle": [] });
    expect(await titles()).toEqual(["Program", ""]);
  });
});

test("a form that is older than the history gets what is stored, and shows what it had", async () => {
  const portal = await runPortal({ limits: { historyEntries: 1 } });
  const designer = await portal.as("designer");
  await makePage(designer, "Pay", [], { audience: "everyone" });
  const open = () => designer.get("/admin/pages/pay/settings");
  const stale = await open();
  await (await open()).press("Save", { audience: "signedIn" });
  await (await open()).press("Save", { assemblyTimeoutSeconds: "5" });
  const refused = await stale.press("Save", { title: "Typed" });
  expect(refused.text).toMatch(/Make your changes again.*titlePayTyped.*audiencesignedIneveryone/);
  await refused.press("Save");
  expect((await portal.stranger().get("/pages/pay")).path).toBe("/sign-in");
});

test("a merge keeps each side's changes, or else marks the field", () => {
  const version = fc.record({
    text: fc.constantFrom(undefined, "a", "b"),
    box: fc.boolean(),
    ticks: fc.subarray([..."xyz"]),
  });
  fc.assert(
    fc.property(version, version, version, (original, theirs, mine) => {
      const form = new Form((key) => key, mine);
      mergeInto(form, original, theirs, false);
      const merged = (of) => (of(mine) === of(original) ? of(theirs) : of(mine));
      expect(form.optional("text")).toBe(merged(({ text }) => text));
      expect(form.has("box")).toBe(merged(({ box }) => box));
      expect(form.all("ticks").sort()).toEqual(
        [..."xyz"].filter((tick) => merged(({ ticks }) => ticks.includes(tick))),
      );
      expect([...form.errors.keys()]).toEqual(
        new Set([original.text, theirs.text, mine.text]).size === 3 ? ["text"] : [],
      );
    }),
  );
});

import fc from "fast-check";
import { returnPath } from "../../consumer/portal/sign-in/card.js";
import { markup, scriptedProducer } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { PASSWORD, runPortal } from "./setup.js";

const signedIn = async (user) => (await user.get("/account")).path === "/account";
const first = { name: "admin", password: PASSWORD, again: PASSWORD };

describeEachDatabase("signing in", (newLocation) => {
  const start = async (values, host) => runPortal(values, { location: await newLocation(), ...host });

  test("the set-up link makes one administrator, even when it is used twice at once", async () => {
    const portal = await start();
    expect((await portal.stranger().get("/set-up?key=guess")).status).toBe(410);
    const forms = await Promise.all([0, 1].map(() => portal.stranger().get(portal.setUpLink)));
    const differing = await forms[0].press("Create the administrator", { ...first, again: "something else" });
    expect(differing.text).toContain("The two passwords differ");
    const results = await Promise.all(
      forms.map((form, i) => form.press("Create the administrator", { ...first, name: `admin-${i}` })),
    );
    expect(results.map(({ status }) => status).sort()).toEqual([200, 410]);
    expect(results.find(({ status }) => status === 200).path).toBe("/admin");
    expect((await portal.accounts.list()).total).toBe(1);
    expect((await portal.stranger().get(portal.setUpLink)).status).toBe(410);
    expect(portal.logged()).not.toContain(portal.setUpLink.split("=")[1]);
  });

  test("a link ends when an administrator is made elsewhere, or with time, and a later start prints none", async () => {
    const location = await newLocation();
    const brief = await runPortal({ limits: { setUpLinkSeconds: 0.001 } }, { location });
    await eventually(async () => expect((await brief.stranger().get(brief.setUpLink)).status).toBe(410));
    const portal = await runPortal({}, { location });
    await portal.addAccount("admin", ["administrator"]);
    expect((await portal.stranger().get(portal.setUpLink)).status).toBe(410);
    const later = await runPortal({}, { location });
    expect(later.notes).toEqual([`Administration: ${later.url}/admin`]);
  });

  test("leads back to the page, under a new session id, and the database holds no usable secret", async () => {
    const portal = await start({ pages: [{ name: "inside" }] });
    await portal.addAccount("User-A");
    const user = portal.stranger();
    user.cookies.set("wsrp_sign_in", "planted");
    const shown = await user.signIn(" user-a ", PASSWORD, "/pages/inside?x=1");
    expect(shown.url.href).toBe(`${portal.url}/pages/inside?x=1`);
    const [session, visitor] = [user.cookies.get("wsrp_sign_in"), user.cookies.get("wsrp_visitor")];
    await user.signIn("user-a", PASSWORD);
    await user.get("/pages/inside");
    expect(user.cookies.get("wsrp_visitor")).not.toBe(visitor);
    for (const old of ["planted", session]) {
      const other = portal.stranger();
      other.cookies.set("wsrp_sign_in", old);
      expect(await signedIn(other)).toBe(false);
    }
    const rows = await Promise.all(
      ["portal_accounts", "portal_sign_ins"].map((name) => portal.store.db.selectFrom(name).selectAll().execute()),
    );
    expect(rows[0][0].password).toMatch(/^scrypt\$32768\$/);
    for (const secret of [PASSWORD, user.cookies.get("wsrp_sign_in")])
      expect(JSON.stringify(rows)).not.toContain(secret);
  });

  test("an unknown name, a wrong password and a disabled account get the same answer", async () => {
    const portal = await start();
    await portal.addAccount("user-a");
    await portal.accounts.change((await portal.addAccount("user-b")).id, { disabled: true });
    for (const [name, password] of [
      ["no\0body", PASSWORD],
      ["user-a", "a wrong guess"],
      ["user-b", PASSWORD],
    ]) {
      const shown = await portal.stranger().signIn(name, password);
      expect([shown.status, shown.user.cookies.has("wsrp_sign_in")]).toEqual([403, false]);
      expect(shown.text).toContain("The user name or the password is wrong.");
      expect(shown.html + portal.logged()).not.toContain(password);
    }
  });

  test("signing out releases the producer's sessions, and holds on every instance", async () => {
    const sessionContext = { sessionID: "session-1", expires: 600 };
    const producer = await scriptedProducer({ handlers: { getMarkup: () => markup("x", {}, { sessionContext }) } });
    const values = {
      producers: [{ name: "p", wsdl: producer.wsdl }],
      pages: [{ name: "home", columns: [[{ id: "a", producer: "p", portlet: "a" }]] }],
    };
    const location = await newLocation();
    const [one, two] = [await runPortal(values, { location }), await runPortal(values, { location })];
    const user = await one.as("user-a");
    const copy = two.stranger();
    copy.cookies = new Map(user.cookies);
    expect(await signedIn(copy)).toBe(true);
    await (await user.get("/pages/home")).press("Sign out");
    await eventually(() => expect(producer.requests("releaseSessions")).toMatchObject([{ sessionIDs: ["session-1"] }]));
    expect([await signedIn(user), await signedIn(copy)]).toEqual([false, false]);
    expect((await copy.get("/sign-out", { method: "POST" })).status).toBe(200);
  });

  test("a sign-in ends when idle, when old, and when the account has too many; use keeps it alive", async () => {
    const location = await newLocation();
    const portal = await runPortal({ limits: { signInsPerAccount: 2, cachedSignIns: 1 } }, { location });
    const { db } = (await runPortal({}, { location })).store;
    const hoursAgo = (column, hours) =>
      db
        .updateTable("portal_sign_ins")
        .set({ [column]: Date.now() - hours * 3_600_000 })
        .execute();
    const oldest = await portal.as("user-a");
    await hoursAgo("used_at", 1);
    const [idle] = [await portal.as("user-a"), await portal.as("user-a")];
    expect(await signedIn(oldest)).toBe(false);
    await hoursAgo("used_at", 7);
    expect(await signedIn(idle)).toBe(true);
    const lately = db
      .selectFrom("portal_sign_ins")
      .selectAll()
      .where("used_at", ">", Date.now() - 3_600_000);
    await eventually(async () => expect(await lately.execute()).toHaveLength(1));
    await hoursAgo("used_at", 9);
    expect(await signedIn(idle)).toBe(false);
    const old = await portal.as("user-a");
    expect(await db.selectFrom("portal_sign_ins").selectAll().execute()).toHaveLength(1);
    await hoursAgo("created_at", 169);
    expect(await signedIn(old)).toBe(false);
  });

  test("changing one's password needs the old one, and signs other browsers out", async () => {
    const portal = await start();
    await portal.addAccount("user-a");
    const [here, there] = [portal.stranger(), portal.stranger()];
    await there.signIn("user-a", PASSWORD);
    const form = await here.signIn("user-a", PASSWORD, "/account");
    const change = (current, password) => form.press("Change password", { current, password, again: password });
    expect((await change("not it", "a new password")).text).toContain("This is not your current password");
    expect((await change(PASSWORD, "short")).text).toContain("A password has 8 to 1024 characters");
    expect((await change(PASSWORD, "cafe\u0301 au lait")).text).toContain("Your password is changed");
    expect([await signedIn(here), await signedIn(there)]).toEqual([true, false]);
    expect((await there.signIn("user-a", "caf\u00e9 au lait")).status).toBe(200);
  });
});

test("on SQLite, a signed-in person's warm page view makes no query", async () => {
  const producer = await scriptedProducer();
  const portal = await runPortal({
    producers: [{ name: "p", wsdl: producer.wsdl }],
    pages: [{ name: "home", columns: [[{ id: "a", producer: "p", portlet: "a" }]] }],
  });
  const user = await portal.as("user-a");
  for (let views = 0; views < 2; views++) await user.get("/pages/home");
  const executor = portal.store.db.getExecutor();
  const { compileQuery } = executor;
  let queries = 0;
  executor.compileQuery = (...parts) => (queries++, compileQuery.apply(executor, parts));
  expect((await user.get("/pages/home")).text).toContain("Markup of a");
  expect(queries).toBe(0);
  await user.get("/account");
  expect(queries).toBeGreaterThan(0);
});

test("behind HTTPS and a prefix, the cookie is secure and stays below the prefix", async () => {
  const portal = await runPortal({}, { publicUrl: "https://portal.test/in" });
  expect(portal.setUpLink).toMatch(/^https:\/\/portal\.test\/in\/set-up\?key=[\w-]{43}$/);
  await portal.addAccount("user-a");
  const user = portal.stranger();
  const { action, values } = (await user.get("/in/sign-in")).form("Sign in");
  const body = new URLSearchParams({
    token: values.get("token"),
    name: "user-a",
    password: PASSWORD,
    return: "/elsewhere",
  });
  const { headers } = await user.request(action, { method: "POST", body });
  expect(headers.get("location")).toBe("/in/");
  expect(headers.getSetCookie()).toEqual([
    expect.stringMatching(/^wsrp_sign_in=.*; Path=\/in; HttpOnly; SameSite=Lax; Secure$/),
  ]);
});

test("whatever the address to return to, it stays within the portal", () => {
  const pieces = fc.constantFrom(
    "/",
    "//",
    "\\",
    "/in",
    "/in/",
    "..",
    "%2e",
    ".",
    "\t",
    "\n",
    "?",
    "#",
    "@",
    "other.test",
    "https:",
    "é",
  );
  fc.assert(
    fc.property(fc.constantFrom("", "/in"), fc.array(pieces), (prefix, parts) => {
      const path = returnPath(prefix, parts.join(""));
      expect(new URL(path, "http://portal.test").href.startsWith(`http://portal.test${prefix}/`)).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

// Changes while PostgreSQL hangs. A statement's own timeout is past the test's, so it cannot be what ends a request.
import { administeredPortal } from "../admin/setup.js";
import { cloningHandlers } from "../page/cloning-producer.js";
import { relayedDatabase } from "../store/relay.js";
import { describeWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";

describeWith(["postgres"], "while the database hangs", () => {
  const clones = new Map();
  let relay, producer, portal, admin;
  beforeAll(async () => {
    relay = await relayedDatabase();
    producer = await scriptedProducer({ handlers: cloningHandlers(clones) });
    const settings = {
      producers: [{ name: "p", wsdl: producer.wsdl, timeoutSeconds: 600 }],
      pages: [{ name: "home", public: true, columns: [[{ id: "a", producer: "p", portlet: "a" }]] }],
    };
    const location = { database: `${relay.database}?statement_timeout=600000` };
    ({ portal, admin } = await administeredPortal(settings, { location }));
  });

  const resume = () => {
    relay.resume();
    return eventually(() => portal.store.ping());
  };
  const actionOf = async (user) => /href="([^"]*@action[^"]*)"/.exec((await user.get("/pages/home")).html)[1];
  const act = (user, url, values) => user.request(url, { method: "POST", body: new URLSearchParams(values) });
  const actions = () => producer.requests("performBlockingInteraction").length;
  const pagesTitled = async (title) =>
    (await portal.store.db.selectFrom("portal_pages").selectAll().execute()).filter((row) =>
      JSON.stringify(row).includes(title),
    );

  test("an action or a screen is refused, and is not carried out later", async () => {
    const [action, form, before] = [await actionOf(admin), await admin.get("/admin/new-page"), actions()];
    relay.hang();
    const answers = await Promise.all([
      admin.get(action, { method: "POST", body: new URLSearchParams({ x: "1" }) }),
      form.press("Create the page", { title: "Never" }),
      admin.get("/admin"),
    ]);
    for (const { status, text } of answers)
      expect([status, text]).toEqual([503, expect.stringContaining("nothing was changed")]);
    await resume();
    expect([await pagesTitled("Never"), actions()]).toEqual([[], before]);
  });

  test("an action that has run is said to be in doubt, and what it saved is kept once", async () => {
    const user = await portal.as("saver");
    const [action, perform] = [await actionOf(user), producer.handlers.performBlockingInteraction];
    producer.handlers.performBlockingInteraction = (request) => (relay.hang(), perform(request));
    const response = await act(user, action, { x: "saved" });
    producer.handlers.performBlockingInteraction = perform;
    expect([response.status, response.headers.get("location")]).toEqual([303, expect.stringContaining("unknown")]);
    await resume();
    await eventually(async () => expect((await user.get("/pages/home")).html).toContain('{"x":"saved"}'));
    expect(clones.size).toBe(1);
  });

  test("a screen's change that has begun is said to be in doubt, and is made once", async () => {
    const form = await admin.get("/admin/new-page");
    const { db } = portal.store;
    db.transaction = () => {
      delete db.transaction;
      relay.hang();
      return db.transaction();
    };
    const { status, text } = await form.press("Create the page", { title: "Once" });
    expect([status, text]).toEqual([503, expect.stringContaining("may still be saved")]);
    await resume();
    await eventually(() => expect(portal.logged()).toContain("went through after it was answered"));
    expect(await pagesTitled("Once")).toHaveLength(1);
  });

  test("work that is only slow is waited for", async () => {
    const slow = new Promise((resolve) => setTimeout(resolve, 4000, "done"));
    expect(await portal.store.whileAnswering(slow)).toBe("done");
  });
});

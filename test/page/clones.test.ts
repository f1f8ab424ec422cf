import { fault, htmlError } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { preferencesOf, store, withClones } from "./cloning-producer.js";
import { anchor, linksOf, pageOf, setUp, visitorOf } from "./page-host.js";

const userOf = (host, id) => visitorOf(host, { user: { id } });
const designerOf = (host) => visitorOf(host, { user: { id: "designer" }, editDefaults: true });

describeEachDatabase("preferences", (newLocation) => {
  const start = async (options) => withClones({ location: await newLocation(), ...options });

  test("are each visitor's and each placement's own, and follow a user to another browser", async () => {
    const { visitor, host, last, clones } = await start({ windows: ["a", { id: "again", portlet: "a" }] });
    await visitor.actOn("a");
    expect(await host.rows("customisations")).toEqual([]);
    await store(visitor, { x: "1" });
    await store(visitor, { y: "2" });
    expect(last("performBlockingInteraction").interactionParams.portletStateChange).toBe("readWrite");
    await store(userOf(host, "user-a\0"), { x: "3" });
    const seen = [
      await preferencesOf(visitor),
      await preferencesOf(visitor, "again"),
      await preferencesOf(visitorOf(host)),
    ];
    expect(seen).toEqual([{ x: "1", y: "2" }, {}, {}]);
    expect([await preferencesOf(userOf(host, "user-a\0")), clones.size]).toEqual([{ x: "3" }, 2]);
  });

  test("resolve as user, then window defaults, then the portlet's; a reset goes one step back", async () => {
    const { host, clones } = await start();
    const [designer, a, b] = [designerOf(host), userOf(host, "user-a"), userOf(host, "user-b")];
    await store(designer, { x: "default", y: "default" });
    await store(a, { x: "mine" });
    expect([await preferencesOf(a), await preferencesOf(b)]).toEqual([
      { x: "mine", y: "default" },
      { x: "default", y: "default" },
    ]);
    expect([(await a.view()).a.personalised, (await b.view()).a.personalised]).toEqual([true, false]);
    await a.run((visit) => visit.reset("a"));
    expect(await preferencesOf(a)).toEqual({ x: "default", y: "default" });
    await designer.run((visit) => visit.reset("a"));
    expect(await preferencesOf(a)).toEqual({});
    await eventually(() => expect(clones.size).toBe(0));
  });

  test("a later change of defaults reaches a user in all that they have not changed themselves", async () => {
    const { host, producer } = await start();
    const [designer, early, late] = [designerOf(host), userOf(host, "user-a"), userOf(host, "user-b")];
    await store(early, { x: "mine" });
    await store(designer, { x: "1", y: "1" });
    await store(late, { x: "mine" });
    const both = async () => [await preferencesOf(early), await preferencesOf(late)];
    expect(await both()).toEqual(Array(2).fill({ x: "mine", y: "1" }));
    await store(designer, { x: "2", y: "2" });
    expect(await both()).toEqual(Array(2).fill({ x: "mine", y: "2" }));
    await designer.run((visit) => visit.reset("a"));
    expect(await both()).toEqual(Array(2).fill({ x: "mine" }));
    producer.calls.length = 0;
    await both();
    expect(producer.callsTo("getPortletProperties")).toEqual([]);
  });

  test("clones of a window that has left the configuration go after limits.removedWindowSeconds", async () => {
    const { host, visitor, clones } = await start({ windows: ["a", "b"], limits: { removedWindowSeconds: 0.05 } });
    for (const id of "ab") await store(visitor, { x: id }, id);
    host.engine.watchPages(() => [pageOf(["b"])]);
    await host.engine.sweep();
    expect(await host.rows("customisations")).toHaveLength(2);
    await eventually(async () => (await host.engine.sweep(), expect([...clones.values()]).toEqual([{ x: "b" }])));
    expect(await host.rows("missing_windows")).toEqual([]);
  });

  test("two first writes at once, through any instances, leave one clone that has both", async () => {
    const location = await newLocation();
    const { visitor, another, clones } = await withClones({ location });
    const elsewhere = location.database ? visitor.via(await another()) : visitor;
    const [url] = linksOf((await visitor.view()).a);
    await Promise.all([
      visitor.act(url, { body: new URLSearchParams("x=1") }),
      elsewhere.act(url, { body: new URLSearchParams("y=2") }),
    ]);
    expect([...clones.values()]).toEqual([{ x: "1", y: "2" }]);
    expect(await preferencesOf(elsewhere)).toEqual({ x: "1", y: "2" });
  });

  test("clones go with their user, even if the producer is down at the time", async () => {
    const { host, producer, clones } = await start({ windows: ["a", "b"], limits: { sweepSeconds: 0.05 } });
    for (const id of ["user-a", "user-b"])
      for (const window of "ab") await store(userOf(host, id), { x: id + window }, window);
    const { destroyPortlets } = producer.handlers;
    producer.handlers.destroyPortlets = htmlError;
    await host.engine.forgetUser("user-a");
    await eventually(() => expect(producer.callsTo("destroyPortlets")).not.toEqual([]));
    producer.handlers.destroyPortlets = destroyPortlets;
    await eventually(() => expect([...clones.values()]).toEqual([{ x: "user-ba" }, { x: "user-bb" }]));
    await eventually(async () => expect(await host.rows("retired_clones")).toEqual([]));
  });

  test.each([
    [{ anonymousSeconds: 0.001 }, ["user"]],
    [{ anonymousWindows: 1 }, ["second", "user"]],
  ])("anonymous visitors' clones go past %o", async (limits, left) => {
    const { host, clones } = await start({ limits });
    await store(visitorOf(host), { x: "first" });
    await store(visitorOf(host), { x: "second" });
    await store(userOf(host, "user-a"), { x: "user" });
    await host.engine.sweep();
    await eventually(() => expect([...clones.values()].map(({ x }) => x)).toEqual(left));
  });

  test("a window's configured preferences are its defaults, and follow the settings", async () => {
    const { host, visitor, clones } = await start({ windows: [{ id: "a", preferences: { x: 1, y: "two" } }] });
    expect(await Promise.all([preferencesOf(visitor), preferencesOf(visitorOf(host))])).toEqual(
      Array(2).fill({ x: "1", y: "two" }),
    );
    host.page = pageOf([{ id: "a", preferences: { x: "3" } }]);
    expect([await preferencesOf(visitor), clones.size]).toEqual([{ x: "3" }, 1]);
    host.page = pageOf(["a"]);
    expect(await preferencesOf(visitor)).toEqual({});
  });

  test.each([
    [2, "importPortlets"],
    [1, "setPortletProperties"],
  ])("defaults move to another portal, in version %i by %s", async (version, operation) => {
    const from = await start({ versions: [version] });
    expect(await from.host.engine.exportDefaults(from.host.page, "a")).toBeUndefined();
    await store(designerOf(from.host), { x: "moved" });
    const exported = JSON.parse(JSON.stringify(await from.host.engine.exportDefaults(from.host.page, "a")));
    const { host, visitor, clones, producer } = await start({ versions: [version] });
    await store(designerOf(host), { x: "old" });
    await (await host.engine.prepareDefaults(host.page, "a", exported)).discard();
    expect([await preferencesOf(visitor), clones.size]).toEqual([{ x: "old" }, 1]);
    const prepared = await host.engine.prepareDefaults(host.page, "a", exported);
    await host.store.db.transaction().execute(prepared.write);
    prepared.committed();
    expect(await preferencesOf(visitor)).toEqual({ x: "moved" });
    expect(producer.callsTo(operation)).toHaveLength(2);
    await eventually(() => expect(clones.size).toBe(1));
  });

  test("a personal title is text, has a limit, and is the visitor's own", async () => {
    const { host, visitor } = await start({ limits: { titleLength: 10 } });
    await visitor.view();
    await visitor.run((visit) => visit.setTitles("a", { title: " <b>\0é ", shortTitle: "s" }));
    expect((await visitor.view()).a).toMatchObject({ title: "<b> é", shortTitle: "s", personalised: true });
    expect((await visitorOf(host).view()).a.title).toBe("a");
    await expect(visitor.run((visit) => visit.setTitles("a", { title: "x".repeat(11) }))).rejects.toThrow(
      /^400 .*limits.titleLength/,
    );
    await visitor.run((visit) => visit.setTitles("a", {}));
    expect(await visitor.run((visit) => visit.titlesOf("a"))).toEqual({
      title: "a",
      shortTitle: "a",
      personalised: false,
    });
  });
});

test.each([fault(), htmlError])(
  "a user's window still shows when new defaults cannot be passed on",
  async (failure) => {
    const { host, visitor, producer } = await withClones();
    await store(visitor, { x: "mine" });
    await store(designerOf(host), { y: "1" });
    producer.handlers.setPortletProperties = failure;
    expect(await preferencesOf(visitor)).toEqual({ x: "mine" });
  },
);

test("imported defaults are not overwritten by the window's configured preferences", async () => {
  const { host, visitor } = await withClones({ windows: [{ id: "a", preferences: { x: "configured" } }] });
  const prepared = await host.engine.prepareDefaults(host.page, "a", {
    properties: [{ name: "{urn:preferences}x", stringValue: "edited" }],
  });
  await prepared.write(host.store.db);
  prepared.committed();
  expect(await preferencesOf(visitor)).toEqual({ x: "edited" });
});

test("a changed default reaches visitors past the cache", async () => {
  const { host, visitor, producer } = await withClones();
  const { getMarkup } = producer.handlers;
  const cacheControl = { expires: -1, userScope: "wsrp:perUser" };
  producer.handlers.getMarkup = (request) => ({
    markupContext: { itemString: getMarkup(request), requiresRewriting: true, cacheControl },
  });
  for (const x of ["1", "2"]) {
    await store(designerOf(host), { x });
    expect(await preferencesOf(visitor)).toEqual({ x });
  }
});

test("state that comes back under the offered handle is kept, and that handle is never destroyed", async () => {
  const portletContext = { portletHandle: "a", portletState: Buffer.from("mine") };
  const handlers = {
    getMarkup: () => anchor("blockingAction"),
    performBlockingInteraction: () => ({ updateResponse: { portletContext } }),
  };
  const { visitor, host, last, producer } = await setUp({ handlers });
  await visitor.actOn("a");
  await visitor.actOn("a");
  expect(last("performBlockingInteraction")).toMatchObject({
    portletContext,
    interactionParams: { portletStateChange: "cloneBeforeWrite" },
  });
  await visitor.run((visit) => visit.reset("a"));
  expect([await host.rows("retired_clones"), producer.callsTo("destroyPortlets")]).toEqual([[], []]);
});

test("a clone that the producer has lost gives way to the defaults, but not while the whole portlet is away", async () => {
  const { visitor, producer, clones } = await withClones();
  await store(visitor, { x: "1" });
  const { getMarkup } = producer.handlers;
  producer.handlers.getMarkup = fault("InvalidHandle");
  expect((await visitor.view()).a.state).toBe("error");
  producer.handlers.getMarkup = getMarkup;
  expect(await preferencesOf(visitor)).toEqual({ x: "1" });
  clones.clear();
  expect(await preferencesOf(visitor)).toEqual({});
  expect((await store(visitor, { x: "2" })).status).toBe("done");
});

test("a clone is not sent under another registration, or for another portlet", async () => {
  const { visitor, host } = await withClones();
  await store(visitor, { x: "1" });
  host.page = pageOf([{ id: "a", portlet: "b" }]);
  expect(await preferencesOf(visitor)).toEqual({});
  host.page = pageOf(["a"]);
  await host.engine.producers.get("p").client.reregister();
  expect(await preferencesOf(visitor)).toEqual({});
});

test("destroying a clone is given up after limits.retiredCloneSeconds", async () => {
  const { visitor, host, producer } = await withClones({ limits: { retiredCloneSeconds: 0.001 } });
  await store(visitor, { x: "1" });
  producer.handlers.destroyPortlets = htmlError;
  await visitor.run((visit) => visit.reset("a"));
  expect(await host.rows("retired_clones")).toHaveLength(1);
  await eventually(async () => (await host.engine.sweep(), expect(await host.rows("retired_clones")).toEqual([])));
});

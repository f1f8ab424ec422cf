import fc from "fast-check";
import { fault, htmlError, inTurn, markup } from "../support/scripted-producer.js";
import { describeWith } from "../support/needs.js";
import { tempDatabase } from "../support/stores.js";
import { eventually, gate } from "../support/waiting.js";
import { anchor, linksOf, setUp, visitorOf } from "./page-host.js";

const forAll = (expires = -1, more = {}) => ({ cacheControl: { expires, userScope: "wsrp:forAll", ...more } });
const perUser = (expires = -1, more = {}) => ({ cacheControl: { expires, userScope: "wsrp:perUser", ...more } });

/** Numbers its replies. */
function counting(context) {
  let calls = 0;
  return () => markup(`${anchor("blockingAction")}#${++calls}`, context);
}
const numberOn = async (visitor, url, id = "a") => Number((await visitor.view(url))[id].markup.split("#")[1]);

test.each([
  ["no cacheControl", {}, [1, 2, 3]],
  ["expires 0", forAll(0), [1, 2, 3]],
  ["an unknown scope", { cacheControl: { expires: -1, userScope: "vendor:perGroup" } }, [1, 2, 3]],
  ["perUser", perUser(), [1, 1, 2]],
  ["forAll", forAll(600), [1, 1, 1]],
])("with %s, a visitor twice and then another see replies %#", async (_, context, expected) => {
  const { visitor, host } = await setUp({ handlers: { getMarkup: counting(context) } });
  expect([await numberOn(visitor), await numberOn(visitor), await numberOn(visitorOf(host))]).toEqual(expected);
  const misses = Math.max(...expected);
  expect(host.engine.producers.get("p")).toMatchObject({ cacheHits: 3 - misses, cacheMisses: misses });
});

test("cached markup gets each request's own page state and token", async () => {
  const { visitor, host, producer } = await setUp({ handlers: { getMarkup: counting(forAll()) }, windows: ["a", "b"] });
  await visitor.view();
  const other = visitorOf(host);
  const [url] = linksOf((await other.view("/page/b.nx")).a);
  expect(producer.callsTo("getMarkup")).toHaveLength(3);
  expect((await other.act(url)).location).toBe("/page/b.nx");
});

test("the key covers what the portlet is told", async () => {
  const { visitor } = await setUp({
    handlers: { getMarkup: counting(forAll()) },
    settings: { userCategories: { boss: "full" } },
  });
  const views = [
    ...["/page", "/page/a.nx", "/page/a.medit", "/page/a.smaximized"].map((url) => [visitor, url]),
    ...[{ locales: ["de"] }, { device: "phone" }, { secure: true }, { namespaceSalt: "x" }, { editDefaults: true }].map(
      (it) => [visitor.as(it)],
    ),
    ...[[], ["boss"]].map((roles) => [visitor.as({ user: { id: "user-a", roles } })]),
  ];
  for (const [i, [who, url]] of [...views.entries(), ...views.entries()]) expect(await numberOn(who, url)).toBe(i + 1);
});

test.each([
  ["as it says", forAll(1), {}],
  ["at limits.markupCacheSeconds", forAll(), { markupCacheSeconds: 0.2 }],
])("markup expires %s", async (_, context, limits) => {
  const { visitor } = await setUp({ handlers: { getMarkup: counting(context) }, limits });
  await eventually(async () => expect(await numberOn(visitor)).toBe(2));
});

test("the cache is bounded in bytes", async () => {
  const { visitor } = await setUp({ handlers: { getMarkup: counting(forAll()) }, limits: { markupCacheBytes: 4000 } });
  for (const state of "12345") await visitor.view(`/page/a.n${state}`);
  expect([await numberOn(visitor, "/page/a.n5"), await numberOn(visitor, "/page/a.n1")]).toEqual([5, 6]);
});

test("expired markup is revalidated with its tag, and a confirmation never makes it public", async () => {
  const getMarkup = inTurn(
    () => markup("<p>mine</p>", perUser(0, { validateTag: "v1" })),
    () => markup(undefined, { useCachedItem: true, ...forAll() }),
    () => "<p>theirs</p>",
  );
  const { visitor, host, last } = await setUp({ handlers: { getMarkup } });
  await visitor.view();
  expect((await visitor.view()).a).toMatchObject({ markup: "<p>mine</p>", timing: { source: "revalidated" } });
  expect(last("getMarkup").markupParams.validateTag).toBe("v1");
  expect((await visitor.view()).a.timing.source).toBe("cache");
  expect((await visitorOf(host).view()).a.markup).toBe("<p>theirs</p>");
});

test("an action evicts its own visitor's markup, and an event its recipient's", async () => {
  const { visitor, host } = await setUp({
    portlets: ["a", { portletHandle: "b", handledEvents: ["{urn:e}e"] }, "c"],
    windows: ["a", "b", "c"],
    handlers: {
      getMarkup: counting(perUser()),
      performBlockingInteraction: () => ({ updateResponse: { events: [{ name: "{urn:e}e" }] } }),
    },
  });
  const other = visitorOf(host);
  await other.view();
  await visitor.actOn("a");
  const sources = async (who) =>
    Object.values(await who.view())
      .flatMap((it) => (it.timing ? `${it.id} ${it.timing.source}` : []))
      .sort();
  expect(await sources(visitor)).toEqual(["a producer", "b producer", "c cache"]);
  expect(await sources(other)).toEqual(["a cache", "b cache", "c cache"]);
});

test("a reply that was asked for before an action is not cached after it", async () => {
  const held = gate();
  const reply = counting(forAll());
  const getMarkup = inTurn(
    () => anchor("blockingAction"),
    () => held.opened.then(reply),
    reply,
  );
  const { visitor, producer } = await setUp({ handlers: { getMarkup } });
  const [url] = linksOf((await visitor.view()).a);
  const slow = numberOn(visitor);
  await eventually(() => expect(producer.callsTo("getMarkup")).toHaveLength(2));
  await visitor.act(url);
  held.open();
  expect([await slow, await numberOn(visitor)]).toEqual([1, 2]);
});

describeWith(["postgres"], "with several instances", () => {
  test.each([forAll(), perUser()])("an action through one evicts from the other", async (context) => {
    const { visitor, another } = await setUp({
      handlers: { getMarkup: counting(context) },
      location: { database: await tempDatabase() },
    });
    const elsewhere = visitor.via(await another());
    const [url] = linksOf((await visitor.view()).a);
    expect([await numberOn(elsewhere), await numberOn(elsewhere)]).toEqual([2, 2]);
    await visitor.act(url);
    expect([await numberOn(elsewhere), await numberOn(elsewhere)]).toEqual([3, 3]);
  });
});

test.each([
  ["shareable", forAll(), 1],
  ["personal after all", perUser(), 4],
])("simultaneous misses on markup that was shareable, and is %s", async (_, context, calls) => {
  const held = gate();
  const reply = counting(context);
  const { visitor, host, producer } = await setUp({
    handlers: { getMarkup: inTurn(counting(forAll()), () => held.opened.then(reply)) },
  });
  await visitor.view();
  const views = [1, 2, 3, 4].map(() => numberOn(visitorOf(host), "/page/a.nother"));
  await eventually(() => expect(host.engine.producers.get("p").cacheMisses).toBe(5));
  held.open();
  expect(new Set(await Promise.all(views)).size).toBe(calls);
  expect(producer.callsTo("getMarkup")).toHaveLength(1 + calls);
});

test.each([
  ["stands in for a failure", { staleSeconds: 600 }, htmlError, { state: "ready", stale: true, markup: "<p>old</p>" }],
  ["is not used unless asked for", {}, htmlError, { state: "error" }],
  ["is not used once it is too old", { staleSeconds: 0.000001 }, htmlError, { state: "error" }],
  ["does not stand in for a refusal", { staleSeconds: 600 }, fault("AccessDenied"), { state: "error" }],
])("a stale copy %s", async (_, settings, failure, expected) => {
  const { visitor } = await setUp({
    handlers: { getMarkup: inTurn(() => markup("<p>old</p>", forAll(0, { validateTag: "t" })), failure) },
    settings,
  });
  await visitor.view();
  expect((await visitor.view()).a).toMatchObject(expected);
});

test("whatever visitors do and the producer answers, one user's markup never reaches another", async () => {
  let script = [];
  // Anonymous visitors differ, for this producer, only by their browser's name.
  const getMarkup = (request, call) => {
    const { userContext, markupParams } = request;
    const answer = script.shift() ?? "fresh";
    if (answer === "fail") return fault()(request, call);
    if (answer === "confirm" && markupParams.validateTag)
      return markup(undefined, { useCachedItem: true, ...forAll(1) });
    if (answer === "shared") return markup(`${anchor("blockingAction")}|everyone`, forAll(0, { validateTag: "t" }));
    if (answer === "lasting") return markup(`${anchor("blockingAction")}|everyone`, forAll());
    const context = { fresh: perUser(), expired: perUser(0, { validateTag: "t" }) }[answer] ?? {};
    return markup(
      `${anchor("blockingAction")}|${markupParams.clientData.userAgent} ${userContext?.userContextKey}`,
      context,
    );
  };
  const { host } = await setUp({
    handlers: { getMarkup },
    settings: { staleSeconds: 600, breaker: { failures: 1000 } },
  });
  const browsers = [visitorOf(host), visitorOf(host)];
  for (const browser of browsers) await browser.view();
  const step = fc.record({
    browser: fc.nat(1),
    user: fc.constantFrom(undefined, "user-a", "user-b"),
    state: fc.nat(1),
    acts: fc.nat(5),
  });
  const answers = fc.array(fc.constantFrom("fresh", "expired", "shared", "lasting", "confirm", "fail", "uncached"), {
    minLength: 12,
  });
  let run = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(step, { minLength: 1, maxLength: 3 }), { minLength: 3, maxLength: 6 }),
      answers,
      async (rounds, chosen) => {
        [script, run] = [[...chosen], run + 1];
        const take = async ({ browser, user, state, acts }) => {
          const visitor = browsers[browser].as({ user: user && { id: user } });
          const { a } = await visitor.view(`/page/a.n${run}-${state}`, {
            headers: { "user-agent": `browser-${browser}` },
          });
          expect([undefined, "everyone", `browser-${browser} ${user}`]).toContain(a.markup.split("|")[1]);
          if (a.markup && acts === 0) await visitor.act(linksOf(a)[0]);
        };
        for (const round of rounds) await Promise.all(round.map(take));
      },
    ),
    { numRuns: 60 },
  );
});

import { fault, markup } from "../support/scripted-producer.js";

import { describeEachDatabase } from "../support/stores.js";
import { anchor, linksOf, setUp, visitorOf } from "./page-host.js";

const PING = "{urn:e}ping";
const form = anchor("blockingAction");
const said = (window) => window.markup.replace(/<a .*/, "");
const returning =
  (text, update = {}, context = {}) =>
  () => ({
    updateResponse: { ...markup(text + form, context), ...update },
  });

function start(handlers, options = {}) {
  return setUp({
    windows: ["a", "b"],
    portlets: ["a", { portletHandle: "b", handledEvents: [PING] }],
    handlers: { getMarkup: () => `asked${form}`, ...handlers },
    ...options,
  });
}

test("an action's markup is rewritten and shown once, to its visitor alone, whatever its cache control", async () => {
  const cacheControl = { expires: 600, userScope: "wsrp:forAll" };
  const { visitor, host, producer } = await start({
    performBlockingInteraction: returning("Name is required", {}, { cacheControl, preferredTitle: "Oops" }),
  });
  const { location } = await visitor.actOn("a");
  const other = visitorOf(host);
  await other.view();
  expect(said((await other.view(location)).a)).toBe("asked");
  producer.calls.length = 0;
  const next = await visitor.view(location);
  expect([said(next.a), next.a.title, said(next.b)]).toEqual(["Name is required", "Oops", "asked"]);
  expect(producer.callsTo("getMarkup")).toHaveLength(1);
  expect(said((await visitor.view(location)).a)).toBe("asked");
  expect((await visitor.act(linksOf(next.a)[0])).status).toBe("done");
});

test("it belongs to the new state, and a view of another state drops it", async () => {
  const update = { navigationalContext: { opaqueValue: "next" }, newMode: "wsrp:edit" };
  const { visitor } = await start({ performBlockingInteraction: returning("returned", update) });
  expect(said((await visitor.view((await visitor.actOn("a")).location)).a)).toBe("returned");
  const { location } = await visitor.actOn("a");
  expect([said((await visitor.view()).a), said((await visitor.view(location)).a)]).toEqual(["asked", "asked"]);
});

test.each([
  ["is empty", () => ({ updateResponse: { markupContext: { useCachedItem: true } } })],
  ["is of a mode that the window may not have", returning("returned", { newMode: "wsrp:config" })],
])("markup that %s is asked for again", async (_, performBlockingInteraction) => {
  const { visitor } = await start({ performBlockingInteraction });
  expect(said((await visitor.view((await visitor.actOn("a")).location)).a)).toBe("asked");
});

test.each([
  ["returns none", () => ({ updateResponse: {} })],
  ["fails", fault()],
])("a later action that %s drops what an earlier one returned", async (_, later) => {
  const { visitor, producer } = await start({ performBlockingInteraction: returning("returned") });
  const [action] = linksOf((await visitor.view()).a);
  await visitor.act(action);
  producer.handlers.performBlockingInteraction = later;
  expect(said((await visitor.view((await visitor.act(action)).location)).a)).toBe("asked");
});

test("an event's markup is shown too, unless a later event has outdated it", async () => {
  const { visitor, producer } = await start({
    performBlockingInteraction: returning("sent", { events: [{ name: PING }] }),
    handleEvents: returning("received"),
  });
  const next = await visitor.view((await visitor.actOn("a")).location);
  expect([said(next.a), said(next.b)]).toEqual(["sent", "received"]);
  const replies = [returning("first", { events: [{ name: PING }] })(), {}];
  producer.handlers.handleEvents = () => replies.shift();
  expect(said((await visitor.view((await visitor.actOn("a")).location)).b)).toBe("asked");
});

describeEachDatabase("the view after an action", (newLocation) => {
  test("shows its markup on any instance, and then none does", async () => {
    const database = await newLocation();
    const latin1 = { itemString: undefined, itemBinary: Buffer.from(`é\0${form}`, "latin1") };
    const { visitor, another } = await start(
      { performBlockingInteraction: returning("", {}, { ...latin1, mimeType: "text/html; charset=ISO-8859-1" }) },
      { location: database },
    );
    const elsewhere = database.database ? visitor.via(await another()) : visitor;
    const { location } = await visitor.actOn("a");
    expect(said((await elsewhere.view(location)).a)).toMatch(/^é/);
    expect([said((await visitor.view(location)).a), said((await elsewhere.view(location)).a)]).toEqual([
      "asked",
      "asked",
    ]);
  });
});

test("an action in Liferay's exclusive state is answered with its markup alone", async () => {
  const { visitor } = await start(
    {
      getMarkup: () => anchor("blockingAction", { windowState: "wsrp:exclusive" }),
      performBlockingInteraction: () => ({ updateResponse: markup('{"saved":true}') }),
    },
    { portlets: [{ portletHandle: "a", windowStates: ["wsrp:normal", "wsrp:exclusive"] }], windows: ["a"] },
  );
  expect(await visitor.view((await visitor.actOn("a")).location)).toEqual({ saved: true });
});

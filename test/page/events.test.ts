import { fault, hang, reset, scriptedProducer } from "../support/scripted-producer.js";
import { anchor, linksOf, setUp, startHost, visitorOf } from "./page-host.js";

const getMarkup = () => anchor("blockingAction");
const raise =
  (...names) =>
  () => ({ updateResponse: { events: names.map((name) => ({ name })) } });
const handling = (portletHandle, ...handledEvents) => ({ portletHandle, handledEvents });
const delivered = (producer) =>
  producer
    .requests("handleEvents")
    .map(
      ({ portletContext, eventParams }) =>
        `${portletContext.portletHandle} ${eventParams.events.map((event) => event.name)}`,
    );

test("an event crosses producers with its payload, by name, wildcard or either side's alias", async () => {
  const payload = { any: { name: "{urn:shop}cart.added", content: ["7"] } };
  const p = await scriptedProducer({
    description: { eventDescriptions: [{ name: "{urn:shop}cart.added", aliases: ["{urn:old}added"] }] },
    handlers: {
      getMarkup,
      performBlockingInteraction: () => ({ updateResponse: { events: [{ name: "{urn:shop}cart.added", payload }] } }),
    },
  });
  const q = await scriptedProducer({
    portlets: [
      handling("exact", "{urn:shop}cart.added"),
      handling("wild", "{urn:shop}cart."),
      handling("theirs", "{urn:old}added"),
      handling("ours", "{urn:q}new"),
      handling("deaf", "{urn:other}cart.", "{urn:shop}cart"),
      handling("guarded", "{urn:shop}cart.added"),
    ],
    description: { eventDescriptions: [{ name: "{urn:q}new", aliases: ["{urn:shop}cart.added"] }] },
    handlers: { handleEvents: () => ({ updateResponse: { navigationalContext: { opaqueValue: "told" } } }) },
  });
  const windows = q.portlets.map(({ portletHandle: id }) => ({
    id,
    producer: "q",
    ...(id === "guarded" && { roles: ["staff"] }),
  }));
  const outcome = await visitorOf(await startHost({ producers: { p, q }, windows: ["a", ...windows] })).actOn("a");
  expect(delivered(q).sort()).toEqual([
    "exact {urn:shop}cart.added",
    "ours {urn:q}new",
    "theirs {urn:old}added",
    "wild {urn:shop}cart.added",
  ]);
  expect(q.requests("handleEvents")[0].eventParams.events[0].payload).toEqual(payload);
  expect(outcome.affected).toEqual(["a", "exact", "wild", "theirs", "ours"]);
  expect(outcome.location).toContain("/wild.ntold");
});

const wired = (handleEvents, limits, names = ["{urn:e}one"]) =>
  setUp({
    portlets: ["a", handling("b", "{urn:e}one", "{urn:e}two")],
    windows: ["a", "b"],
    handlers: { getMarkup, performBlockingInteraction: raise(...names), handleEvents },
    limits,
  });

test("events go one to a call, in order, each seeing what the last did", async () => {
  const handleEvents = ({ markupParams }) => ({
    updateResponse: { navigationalContext: { opaqueValue: `${markupParams.navigationalContext?.opaqueValue ?? ""}x` } },
  });
  const { visitor, producer } = await wired(handleEvents, {}, ["{urn:e}two", "{urn:e}one"]);
  expect((await visitor.actOn("a")).location).toBe("/page/b.nxx");
  expect(delivered(producer)).toEqual(["b {urn:e}two", "b {urn:e}one"]);
});

test.each([
  ["eventGenerations", 3, raise("{urn:e}one")],
  ["events", 5, raise("{urn:e}one", "{urn:e}two")],
])("a loop ends at limits.%s", async (limit, most, handler) => {
  const { visitor, producer, host } = await wired(handler, { [limit]: most });
  expect((await visitor.actOn("a")).status).toBe("done");
  expect(delivered(producer)).toHaveLength(most);
  expect(host.logged()).toContain(`limits.${limit}`);
});

test("delivery ends at limits.eventSeconds", async () => {
  const { visitor } = await wired(hang, { eventSeconds: 0.2 });
  expect((await visitor.actOn("a")).location).toMatch(/@notice\.wb/);
});

test("an event that may have arrived is not sent again, and its window says so", async () => {
  const { visitor, producer } = await wired(reset, {}, ["{urn:e}one", "{urn:e}two"]);
  const { status, location } = await visitor.actOn("a");
  const { a, b } = await visitor.view(location);
  expect([status, a.notice, b.notice]).toEqual(["done", undefined, "unknown"]);
  expect(delivered(producer)).toHaveLength(1);
});

test.each([
  ["in failedEvents", () => ({ failedEvents: [{ index: [0], errorCode: "OperationFailed" }] })],
  ["by a fault", fault("OperationFailed")],
])(
  "a failure that is reported %s raises eventHandlingFailed, whose own failure raises nothing",
  async (_, handleEvents) => {
    const FAILED = "{urn:oasis:names:tc:wsrp:v2:types}eventHandlingFailed";
    const { visitor, producer } = await setUp({
      portlets: [handling("a", FAILED), handling("b", "{urn:e}one")],
      windows: ["a", "b"],
      handlers: { getMarkup, performBlockingInteraction: raise("{urn:e}one"), handleEvents },
    });
    await visitor.actOn("a");
    expect(delivered(producer)).toEqual(["b {urn:e}one", `a ${FAILED}`]);
  },
);

describe("public parameters", () => {
  const declaring = (portletHandle, identifier, ...names) => ({
    portletHandle,
    navigationalPublicValueDescriptions: [{ identifier, names }],
  });
  const portlets = [
    declaring("a", "zip", "{urn:x}zip", "{urn:y}postcode"),
    declaring("b", "code", "{urn:y}postcode"),
    declaring("c", "zip", "{urn:z}zip"),
  ];
  const show = ({ markupParams }) =>
    ["zip=1&zip=%C3%A9&secret=1", "zip"]
      .map((navigationalValues) => anchor("render", { navigationalValues }))
      .join("") +
    anchor("blockingAction") +
    `|${(markupParams.navigationalContext?.publicValues ?? []).map(({ name, value }) => `${name}=${value}`)}`;
  const valuesOn = (page) => ["a", "b", "c"].map((id) => page[id].markup.split("|")[1]);

  test("a link sets and clears one for the portlets that share a name, under their own identifiers", async () => {
    const { visitor } = await setUp({ portlets, windows: ["a", "b", "c"], handlers: { getMarkup: show } });
    const set = await visitor.view(linksOf((await visitor.view()).a)[0], { options: { from: "" } });
    expect(valuesOn(set)).toEqual(["zip=1,zip=é", "code=1,code=é", ""]);
    expect(set.affected).toEqual(["a", "b"]);
    expect(valuesOn(await visitor.view(linksOf(set.c)[1]))).toEqual(valuesOn(set));
    expect((await visitor.view(linksOf(set.a)[1])).url).toBe("/page");
  });

  test("an action sets one", async () => {
    const performBlockingInteraction = () => ({
      updateResponse: { navigationalContext: { publicValues: [{ name: "code", value: "" }] } },
    });
    const { visitor } = await setUp({
      portlets,
      windows: ["a", "b", "c"],
      handlers: { getMarkup: show, performBlockingInteraction },
    });
    const outcome = await visitor.act(linksOf((await visitor.view()).b)[2]);
    expect(outcome.affected).toEqual(["a", "b"]);
    expect(valuesOn(await visitor.view(outcome.location))).toEqual(["zip=", "code=", ""]);
  });
});

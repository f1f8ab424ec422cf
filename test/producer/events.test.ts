import fc from "fast-check";
import { readEvent, writeEvent } from "../../producer/markup/event-payload.js";
import { readRequest } from "../../src/protocol/codec.js";
import { parseEnvelope } from "../../src/protocol/soap/envelope.js";
import { counting, faultOf, painting, script, startLab, untilAborted } from "./lab.js";

const COUNT = "{urn:lab}count";
const ORDER = "{urn:lab}order";
const count = (text) => ({ name: COUNT, payload: { any: { name: COUNT, content: [text] } } });

let lab;
beforeAll(async () => (lab = await startLab({ limits: { batchSize: 5 } })));
const open = () => lab.consumer().window("lab.Wired");

test("an action's events and public parameters go out, typed as declared", async () => {
  script((_, response) => {
    response.setEvent("count", 3);
    response.setEvent("order");
    response.setRenderParameter("city", ["Oslo", "Rome"]);
  });
  const { updateResponse } = await open().act();
  expect(updateResponse.events).toMatchObject([
    { name: COUNT, type: "{http://www.w3.org/2001/XMLSchema}long", payload: { any: { name: COUNT, content: ["3"] } } },
    { name: ORDER },
  ]);
  expect(updateResponse.navigationalContext.publicValues).toEqual([
    { name: "city", value: "Oslo" },
    { name: "city", value: "Rome" },
  ]);
});

test("a batch runs in order, each event on the state of those before, and fails by index", async () => {
  script((request, response) => {
    const value = request.getEvent().getValue();
    if (value < 0) throw new Error("negative");
    counting()(request, response);
    response.setRenderParameter("sum", Number(request.getParameter("sum")) + value);
    response.setRenderParameter("city", `${request.getParameter("city")}+`);
    if (value === 1) response.setPortletMode("edit");
    response.setEvent("order", request.getPortletMode());
  });
  const window = open();
  const navigationalContext = { publicValues: [{ name: "city", value: "Oslo" }] };
  const { updateResponse, failedEvents } = await window.send(["1", "-1", "20", "-2"].map(count), "readOnly", {
    navigationalContext,
  });
  expect(failedEvents.map(({ index, errorCode }) => [index, errorCode])).toEqual([
    [[1], "OperationFailed"],
    [[3], "OperationFailed"],
  ]);
  expect(updateResponse).toMatchObject({
    newMode: "wsrp:edit",
    navigationalContext: { opaqueValue: "p_sum-21", publicValues: [{ name: "city", value: "Oslo++" }] },
  });
  expect(updateResponse.events.map((event) => event.payload.any.content[0])).toEqual(["view", "edit"]);
  script(counting());
  expect(await window.text()).toBe("3");
});

test("events that fail or are not handled leave the state as it was", async () => {
  script(() => Promise.reject(new Error("no")));
  for (const event of [count("1"), { name: "{urn:other}unknown" }]) {
    const { updateResponse } = await open().send([event], "readOnly", {
      navigationalContext: { opaqueValue: "p_a-1" },
    });
    expect(updateResponse.navigationalContext).toEqual({ opaqueValue: "p_a-1" });
  }
});

test("a batch makes one clone, and under readOnly the call faults", async () => {
  script(painting("red"));
  const window = open();
  expect(await faultOf(window.send([count("1")], "readOnly"))).toBe("PortletStateChangeRequired");
  await window.send([count("1"), count("2")]);
  expect([window.handle.startsWith("clone-"), await window.text()]).toEqual([true, "red"]);
});

test("a batch past the limit is refused", async () => {
  await expect(open().send(Array(6).fill(count("1")))).rejects.toThrow("the limit is 5");
});

test("when time runs out, the events that were not tried are reported too", async () => {
  const hasty = await startLab({ limits: { callSeconds: 0.1 } });
  script(untilAborted());
  const { failedEvents } = await hasty
    .consumer()
    .window("lab.Wired")
    .send([count("1"), count("2")]);
  expect(failedEvents).toMatchObject([{ index: [0, 1] }]);
});

test.each([
  [
    {
      namedStringArray: {
        NamedString: [
          { name: "a", value: "1" },
          { name: "b", value: "2" },
          { name: "b", value: "3" },
        ],
      },
    },
    { a: "1", b: ["2", "3"] },
  ],
  [
    {
      any: {
        name: ORDER,
        attributes: { id: "7" },
        content: ["\n", { name: "line", content: ["x"] }, { name: "line", content: ["y"] }, { name: "{urn:lab}note" }],
      },
    },
    { "@id": "7", line: ["x", "y"], note: "" },
  ],
])("another stack's payload is read: %#", async (payload, value) => {
  let got;
  script((request) => void (got = request.getEvent().getValue()));
  await open().send([{ name: ORDER, payload }]);
  expect(got).toEqual(value);
});

test("a long with more digits than a number holds stays text", () => {
  const event = { ...count("9007199254740993"), type: "{http://www.w3.org/2001/XMLSchema}long" };
  expect(readEvent(event, []).value).toBe("9007199254740993");
});

test("an event declared as a NamedStringArray is sent as one", () => {
  const definitions = [{ name: ORDER, aliases: [], valueType: "NamedStringArray" }];
  const event = writeEvent({ name: ORDER, value: { a: ["1", "2"] } }, definitions);
  expect(event.payload.namedStringArray.NamedString).toEqual([
    { name: "a", value: "1" },
    { name: "a", value: "2" },
  ]);
});

test("any JSON value crosses the wire unchanged", () => {
  const window = open();
  const awkward = fc.dictionary(
    fc.constantFrom("", "_x0020_", "{a}b", "__proto__", "a:b"),
    fc.jsonValue({ maxDepth: 2 }),
  );
  fc.assert(
    fc.property(fc.oneof(fc.jsonValue({ maxDepth: 4 }), awkward), (generated) => {
      const json = JSON.stringify(generated);
      const eventParams = {
        portletStateChange: "readOnly",
        events: [writeEvent({ name: ORDER, value: JSON.parse(json) }, [])],
      };
      const xml = window.consumer.xml("handleEvents", { ...window.request(), eventParams });
      const [event] = readRequest(2, "handleEvents", parseEnvelope(xml)).eventParams.events;
      expect(JSON.stringify(readEvent(event, []).value)).toBe(json);
    }),
    { numRuns: 300 },
  );
});

test("an event that the portlet does not take is logged, and one with no namespace is in the default one", async () => {
  const seen = [];
  script((request) => void seen.push([String(request.getEvent().getQName()), request.getEvent().getValue()]));
  await open().send([{ ...count("7"), name: "count" }, { name: "{urn:other}order" }]);
  expect(seen).toEqual([[COUNT, 7]]);
  expect(lab.logged.entries.at(-1)).toMatchObject({ level: "warn", portlet: "lab.Wired", event: "{urn:other}order" });
});

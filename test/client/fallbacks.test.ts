import { Conversation } from "../../consumer/client/remote/index.js";
import { fault, scriptedProducer } from "../support/scripted-producer.js";
import { rejection, remote, windowRequest } from "./setup.js";

const EXTRAS = {
  performBlockingInteraction: { interactionParams: { portletStateChange: "readOnly" } },
  handleEvents: { eventParams: { portletStateChange: "readOnly", events: [{ name: "{urn:e}ping" }] } },
};
const ANSWERS = {
  getMarkup: "ok",
  performBlockingInteraction: { updateResponse: {} },
  handleEvents: {},
  getResource: { resourceContext: { itemString: "ok" } },
};
const paramsOf = (request) => request.markupParams ?? request.resourceParams;

/** `refusal(params, request, operation)` gives the name of a fault, or nothing. `ask` gives the values that were sent. */
async function picky(field, refusal, options = {}) {
  const handlers = Object.entries(ANSWERS).map(([operation, answer]) => [
    operation,
    (request) => {
      const name = refusal(paramsOf(request), request, operation);
      return name ? fault(name)() : answer;
    },
  ]);
  const producer = await scriptedProducer({ ...options, handlers: Object.fromEntries(handlers) });
  const client = remote(producer);
  await client.ready();
  async function ask(value, { operation = "getMarkup", portlet = "a", user } = {}) {
    const { markupParams, ...request } = windowRequest(portlet, EXTRAS[operation]);
    const params = { ...markupParams, [field]: value };
    if (operation !== "getResource") request.markupParams = params;
    else request.resourceParams = { ...params, resourceID: "r", portletStateChange: "readOnly" };
    request.userContext = user && { userContextKey: user };
    producer.calls.length = 0;
    await client[operation](request, { conversation: new Conversation(), portlet });
    return producer.calls.map((call) => String(paramsOf(call.request)[field]));
  }
  return { producer, client, ask };
}

const plainOnly = ({ locales }) => locales.some((it) => !/^[a-z]{2}(-[A-Z]{2})?$/.test(it)) && "UnsupportedLocale";

test.each([
  ["es-419", "es", "getMarkup"],
  ["zh-Hans-CN,zh-Hant", "zh-CN,zh", "getResource"],
  ["en,fil", "en", "performBlockingInteraction"],
  ["fil-PH", "en", "handleEvents"],
  ["de-CH-1996,de-CH,ca-valencia,zh-yue-HK", "de-CH,ca,zh-HK", "getMarkup"],
])("the locales %s are asked for again as %s, by %s, and at once from then on", async (wanted, plain, operation) => {
  const { ask } = await picky("locales", plainOnly);
  expect(await ask(wanted.split(","), { operation })).toEqual([wanted, plain]);
  expect(await ask(["sr-Latn-RS", "fr"], { portlet: "b" })).toEqual(["sr-RS,fr"]);
});

test("a portlet that refuses a plain locale gets one that it declares, and the others keep the visitor's", async () => {
  const markupTypes = [{ mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"], locales: ["de"] }];
  const { ask } = await picky(
    "locales",
    ({ locales }, { portletContext }) =>
      portletContext.portletHandle === "a" && locales[0] !== "de" && "UnsupportedLocale",
    { portlets: [{ portletHandle: "a", markupTypes }, "b"] },
  );
  expect(await ask(["fr-CA"])).toEqual(["fr-CA", "fr", "de"]);
  expect(await ask(["fr-CA"])).toEqual(["de"]);
  expect(await ask(["es-419"], { portlet: "b" })).toEqual(["es-419"]);
});

test("a refused type is asked for as the portlet spells it", async () => {
  const type = "text/html;charset=UTF-8";
  const markupTypes = [{ mimeType: type, modes: ["wsrp:view"], windowStates: ["wsrp:normal"] }];
  const { ask } = await picky("mimeTypes", ({ mimeTypes }) => !mimeTypes.includes(type) && "UnsupportedMimeType", {
    portlets: [{ portletHandle: "a", markupTypes }],
  });
  expect([await ask(["text/html"]), await ask(["text/html"])]).toEqual([["text/html", type], [type]]);
});

test("a refused window state gives way to the nearest, until an administrator refreshes the producer", async () => {
  const { ask, client } = await picky(
    "windowState",
    (it) => it.windowState !== "wsrp:normal" && "UnsupportedWindowState",
  );
  const all = ["wsrp:solo", "wsrp:maximized", "wsrp:normal"];
  expect([await ask("wsrp:solo"), await ask("wsrp:solo")]).toEqual([all, ["wsrp:normal"]]);
  await client.refresh();
  expect(await ask("wsrp:solo")).toEqual(all);
});

test("a mode that is refused to one user stays open to another", async () => {
  const { ask } = await picky(
    "mode",
    ({ mode }, { userContext }) => mode === "wsrp:edit" && userContext?.userContextKey !== "ann" && "UnsupportedMode",
  );
  expect([await ask("wsrp:edit"), await ask("wsrp:edit")]).toEqual([["wsrp:edit", "wsrp:view"], ["wsrp:view"]]);
  expect(await ask("wsrp:edit", { user: "ann" })).toEqual(["wsrp:edit"]);
});

test("an action is sent again in view mode only if its own mode cannot be rendered either", async () => {
  const operation = "performBlockingInteraction";
  const before = await picky("mode", ({ mode }) => mode === "wsrp:edit" && "UnsupportedMode");
  await before.ask("wsrp:edit", { operation });
  expect(before.producer.requests(operation).map((it) => it.markupParams.mode)).toEqual(["wsrp:edit", "wsrp:view"]);
  const after = await picky("mode", (_, __, called) => called === operation && "UnsupportedMode");
  expect((await rejection(after.ask("wsrp:edit", { operation }))).fault).toBe("UnsupportedMode");
  expect(after.producer.requests(operation)).toHaveLength(1);
});

test("a producer that refuses everything gets a few calls, and nothing is remembered", async () => {
  let refuses = true;
  const { ask, producer } = await picky("locales", () => refuses && "UnsupportedLocale");
  expect((await rejection(ask(["es-419"]))).fault).toBe("UnsupportedLocale");
  expect(producer.calls).toHaveLength(3);
  refuses = false;
  expect(await ask(["es-419"])).toEqual(["es-419"]);
});

describe("a producer that crashes", () => {
  const crash = fault("OperationFailed", "java.lang.NullPointerException");
  const operation = "performBlockingInteraction";
  const operations = (producer) => producer.calls.map((call) => call.operation);

  test("without an optional element gets it, also in an action that comes first", async () => {
    const { ask, producer } = await picky("mode", (params, { runtimeContext, userContext }) => {
      if (!params.navigationalContext || !runtimeContext.sessionParams || !userContext) crash();
    });
    await ask("wsrp:view", { operation });
    expect(operations(producer)).toEqual([operation, "getMarkup", "getMarkup", "getMarkup", operation]);
    expect(producer.calls.at(-1).request.userContext).toEqual({ userContextKey: "wsrp:minimal" });
    expect(await ask("wsrp:view", { portlet: "b" })).toHaveLength(1);
  });

  test("in an action of its portlet's is not sent that action again", async () => {
    const { ask, producer } = await picky("mode", (_, __, called) => called === operation && crash());
    await rejection(ask("wsrp:view", { operation }));
    expect(operations(producer)).toEqual([operation, "getMarkup"]);
  });
});

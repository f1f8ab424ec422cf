import { markup } from "../support/scripted-producer.js";
import { anchor, linksOf, setUp, token, visitorOf } from "./page-host.js";
import { textOf } from "./with-resource.js";

const EXCLUSIVE = { windowState: "wsrp:exclusive", navigationalState: "Rows" };
const liferayPortlet = { portletHandle: "a", windowStates: ["wsrp:normal", "wsrp:maximized", "wsrp:exclusive"] };

async function withFragment(reply, options = { portlets: [liferayPortlet] }) {
  const getMarkup = ({ markupParams }) =>
    markupParams.navigationalContext?.opaqueValue === "Rows"
      ? reply
      : anchor("render", EXCLUSIVE) + anchor("blockingAction", EXCLUSIVE);
  const all = await setUp({ handlers: { getMarkup }, ...options });
  const [view, action] = linksOf((await all.visitor.view("/page/a.smaximized")).a);
  return { ...all, view, action };
}

test("an exclusive link gives the markup alone, unrepaired, and its links lead back to the page", async () => {
  const { visitor, view, last } = await withFragment(
    markup(`<tr><td>${token("render", { navigationalState: "Row" })}`),
  );
  const response = await visitor.request(view);
  expect(await textOf(response)).toBe("200 <tr><td>/page/a.smaximized.nRow");
  expect(last("getMarkup").markupParams.windowState).toBe("wsrp:exclusive");
  expect(["content-type", "cache-control"].map((name) => response.headers.get(name))).toEqual([
    "text/html; charset=utf-8",
    "private, no-store",
  ]);
});

test("a portlet that does not declare the state is asked in the one that it has", async () => {
  const { visitor, view, last } = await withFragment("rows", {});
  expect(await textOf(await visitor.request(view))).toBe("200 rows");
  expect(last("getMarkup").markupParams.windowState).toBe("wsrp:maximized");
});

test("a script may add the state to any link", async () => {
  const { visitor } = await withFragment("rows");
  expect(await textOf(await visitor.request("/page/a.nRows?wsrp-windowState=wsrp%3Aexclusive"))).toBe("200 rows");
});

test("data keeps its type and its bytes", async () => {
  const itemBinary = Buffer.from([0x25, 0x50, 0xff, 0]);
  const { visitor, view } = await withFragment({ markupContext: { mimeType: "application/pdf", itemBinary } });
  const response = await visitor.request(view);
  expect([response.headers.get("content-type"), Buffer.from(await response.arrayBuffer())]).toEqual([
    "application/pdf",
    itemBinary,
  ]);
});

test("an action that asks for the state, or answers with it, leads to the fragment", async () => {
  const { visitor, action, producer, last } = await withFragment("rows");
  expect(await textOf(await visitor.request((await visitor.act(action)).location))).toBe("200 rows");
  expect(last("performBlockingInteraction").markupParams.windowState).toBe("wsrp:exclusive");
  producer.handlers.performBlockingInteraction = () => ({ updateResponse: { newWindowState: "wsrp:exclusive" } });
  const { location } = await visitor.act(action.replace(/\/@fragment[^/]*/, ""));
  expect(await textOf(await visitor.request(location))).toBe("200 rows");
});

test("it is guarded as its window is, and a sandboxed producer's stays in a sandbox", async () => {
  const windows = [{ id: "a", roles: ["staff"] }];
  const { host } = await setUp({ windows, settings: { isolation: "sandbox" } });
  const url = "/page/a/@fragment.wa.sexclusive";
  expect((await visitorOf(host).request(url)).status).toBe(401);
  const { headers } = await visitorOf(host, { user: { id: "user-a", roles: ["staff"] } }).request(url);
  expect(headers.get("content-security-policy")).toMatch(/^sandbox /);
});

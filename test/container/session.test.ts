import { applySessionChange } from "../../src/container/session-change.js";
import { causeOf, filesOf, folderOf, hostOf, mapOf, viewOf } from "./applications.js";

const SETTER = `processAction(q) { q.getPortletSession().setAttribute(q.getParameter("name"), q.getParameter("value"), Number(q.getParameter("scope") ?? 2)); }`;
const BOTH_SCOPES = viewOf("[2, 1].map((scope) => request.getPortletSession().getAttributeMap(scope))");

test("the portlet scope is per window, and the application scope per application", async () => {
  const host = await hostOf(SETTER + BOTH_SCOPES);
  await host.container.deploy(folderOf(filesOf(BOTH_SCOPES), "other"));
  expect((await host.action({ form: mapOf({ name: "a\0", value: "1" }) })).session.shared).toBe(false);
  expect((await host.action({ form: mapOf({ name: "b", value: "2", scope: "1" }) })).session.shared).toBe(true);
  const shared = { "javax.portlet.p.w1?a\0": "1", b: "2" };
  expect(await host.json()).toEqual([{ "a\0": "1" }, shared]);
  expect(await host.json({ windowId: "w2" })).toEqual([{}, shared]);
  expect(await host.json({ portlet: "other.P" })).toEqual([{}, {}]);
  expect([...host.session].flat().join("")).not.toContain("\0");
});

test("reading writes nothing; a change in place is kept, with its types", async () => {
  const host = await hostOf(`
    doView(q, r) { const cart = q.getPortletSession().getAttribute("cart"); r.write(cart ? cart.items.size + " " + cart.at.getTime() : "none"); }
    processAction(q) {
      const session = q.getPortletSession();
      if (session.isNew()) session.setAttribute("cart", { at: new Date(7), items: new Set() });
      const { items } = session.getAttribute("cart");
      items.add(items.size);
    }`);
  expect(await host.render()).toMatchObject({ markup: "none", session: undefined });
  await host.action();
  await host.action();
  expect(await host.render()).toMatchObject({ markup: "2 7", session: undefined });
});

test("two calls side by side lose none of each other's attributes", async () => {
  const host = await hostOf(SETTER + BOTH_SCOPES);
  const results = await Promise.all(
    ["a", "b"].map((name) => host.action({ session: undefined, form: mapOf({ name, value: "1" }) })),
  );
  const session = results.reduce((so, { session }) => applySessionChange(so, session), undefined);
  expect((await host.json({ session }))[0]).toEqual({ a: "1", b: "1" });
});

test("id, idle time and invalidation", async () => {
  const host =
    await hostOf(`${viewOf("[request.getPortletSession(false)?.getId(), request.isRequestedSessionIdValid()]")}
    doEdit(q) { q.getPortletSession().setMaxInactiveInterval(60); }
    doHelp(q) { const session = q.getPortletSession(); session.invalidate(); session.getId(); }
    processAction(q) { q.getPortletSession().invalidate(); }`);
  expect(await host.json()).toEqual([null, false]);
  expect((await host.render({ mode: "edit" })).session.maxInactiveSeconds).toBe(60);
  expect(await host.json()).toEqual([expect.stringMatching(/^[\w-]{22}$/), true]);
  expect(await causeOf(host.render({ mode: "help" }))).toMatch(/^IllegalStateException/);
  await host.action();
  expect(host.session.size).toBe(0);
});

test("what cannot be kept is refused by name", async () => {
  const host = await hostOf(`${SETTER} doView(q) { q.getPortletSession().setAttribute("f", () => {}); }`, {
    container: { limits: { sessionAttributeBytes: 300 } },
  });
  expect(await causeOf(host.render())).toContain('The session attribute "f" cannot be stored');
  expect(await causeOf(host.action({ form: mapOf({ name: "a", value: "x".repeat(300) }) }))).toContain(
    "limits.sessionAttributeBytes",
  );
});

test("sun-portlet.xml can turn a portlet's session off", async () => {
  const sun = `<portlet-app-extension><portlet><portlet-name>P</portlet-name><deployment-extension><extension-element>
    <session-enabled>0</session-enabled></extension-element></deployment-extension></portlet></portlet-app-extension>`;
  const host = await hostOf(SETTER + viewOf("request.getPortletSession(false)"), {
    files: { "WEB-INF/sun-portlet.xml": sun },
  });
  expect(await host.json()).toBeNull();
  expect(await causeOf(host.action())).toContain("session-enabled");
});

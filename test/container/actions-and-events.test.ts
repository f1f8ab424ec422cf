import { causeOf, hostOf, mapOf, viewOf } from "./applications.js";

const SHARING = {
  portlet: "<supported-public-render-parameter>city</supported-public-render-parameter>",
  app: "<public-render-parameter><identifier>city</identifier><qname>x:city</qname></public-render-parameter>",
};

test("an action sees the URL's parameters and the form, and starts the render parameters afresh", async () => {
  const host = await hostOf(`processAction(q, r) {
    r.setRenderParameters({ seen: q.getParameterValues("a"), old: q.getParameter("old"), empty: q.getParameter("empty") });
    r.setPortletMode(PortletMode.HELP);
    r.setWindowState(WindowState.MAXIMIZED);
  }`);
  const result = await host.action({
    renderParameters: mapOf({ old: "1" }),
    parameters: mapOf({ a: "url" }),
    form: mapOf({ a: "form", empty: "" }),
  });
  expect(result).toMatchObject({ mode: "help", windowState: "maximized" });
  expect(result.renderParameters).toEqual(mapOf({ seen: ["url", "form"], empty: "" }));
});

test("@ProcessAction goes by javax.portlet.action", async () => {
  const host = await hostOf(
    `@ProcessAction({ name: "a" }) async first(q, r) { await null; r.setRenderParameter("by", "a"); }`,
  );
  const named = (name) => host.action({ parameters: mapOf({ "javax.portlet.action": name }) });
  expect((await named("a")).renderParameters).toEqual(mapOf({ by: "a" }));
  expect(await causeOf(named("toString"))).toContain('no @ProcessAction("toString") method');
  expect(await causeOf(host.action())).toContain("no processAction method");
});

test("a redirect drops events, and excludes a change of state unless it carries the way back", async () => {
  const host = await hostOf(`processAction(q, r) {
    r.setEvent("e");
    if (q.getParameter("before")) r.setRenderParameter("a", "1");
    r.sendRedirect(q.getParameter("to"), q.getParameter("back") ?? undefined);
    if (q.getParameter("after")) r.setPortletMode("edit");
  }`);
  const act = (form) => host.action({ form: mapOf({ to: "https://example.test/a#b", ...form }) });
  expect(await act({})).toMatchObject({ redirect: "https://example.test/a#b", events: [] });
  for (const when of ["before", "after"]) expect(await causeOf(act({ [when]: "1" }))).toMatch(/^IllegalStateException/);
  for (const to of ["page.html", "javascript:void(0)", "/a\nb"])
    expect(await causeOf(act({ to }))).toMatch(/^TypeError/);
  expect((await act({ before: "1", back: "next" })).redirect).toBe(
    "https://example.test/a?next=%2Furl%3Fn%3D1%26type%3Drender#b",
  );
  expect(host.urls[0].parameters).toEqual(mapOf({ a: "1" }));
});

test("public parameters are read with the private ones, and set apart from them", async () => {
  const host = await hostOf(
    `${viewOf("[request.getParameterMap(), request.getPrivateParameterMap(), request.getPublicParameterMap()]")}
    doEdit(q, r) { r.write(\`\${r.createRenderURL({ city: "Lima", own: 1 })}\${r.createRenderURL().removePublicRenderParameter("city")}\`); }
    processAction(q, r) { r.setRenderParameter("city", q.getParameter("to")); }`,
    SHARING,
  );
  const seen = await host.json({
    renderParameters: mapOf({ own: "1" }),
    publicParameters: mapOf({ city: "Oslo", undeclared: "x" }),
  });
  expect(seen).toEqual([{ own: ["1"], city: ["Oslo"] }, { own: ["1"] }, { city: ["Oslo"] }]);
  await host.render({ mode: "edit" });
  expect(host.urls.map((url) => [url.parameters, url.publicParameters])).toEqual([
    [mapOf({ own: "1" }), mapOf({ city: "Lima" })],
    [mapOf({}), mapOf({ city: [] })],
  ]);
  expect(await host.action({ form: mapOf({ to: "Rome" }) })).toMatchObject({
    publicParameters: mapOf({ city: "Rome" }),
    renderParameters: new Map(),
  });
  expect((await host.action()).publicParameters).toEqual(mapOf({ city: [] }));
});

describe("events", () => {
  const takes = (...names) =>
    names.map((name) => `<supported-processing-event>${name}</supported-processing-event>`).join("");
  const handler = (decorator, id) =>
    `@ProcessEvent(${decorator}) ${id}(q, r) { r.setRenderParameter("by", "${id} " + q.getEvent().getName() + " " + JSON.stringify(q.getEvent().getValue())); }`;

  test("go to the exact name, else the longest wildcard, and arrive under the declared name", async () => {
    const host = await hostOf(
      handler('"cart."', "wide") +
        handler('"cart.item."', "narrow") +
        handler('{ name: "cart.item.added" }', "exact") +
        handler('{ qname: "{urn:x}paid" }', "paid"),
      {
        portlet: takes("<name>cart.</name>", "<qname>x:paid</qname>", "<name>unhandled</name>"),
        app: `<default-namespace>urn:d</default-namespace>
          <event-definition><qname>x:paid</qname><alias xmlns:y="urn:y">y:settled</alias><alias xmlns:y="urn:y">y:money.</alias></event-definition>`,
      },
    );
    const deliver = async (name, value) =>
      Object.fromEntries(
        (await host.event({ event: { name, value }, renderParameters: mapOf({ by: "kept" }) })).renderParameters,
      ).by[0];
    expect(await deliver("{urn:d}cart.item.added", { n: 1 })).toBe('exact cart.item.added {"n":1}');
    expect(await deliver("{urn:d}cart.item.removed")).toBe("narrow cart.item.removed null");
    expect(await deliver("{urn:d}cart.emptied")).toBe("wide cart.emptied null");
    for (const alias of ["{urn:y}settled", "{urn:y}money.in"]) expect(await deliver(alias, 5)).toBe("paid paid 5");
    for (const other of ["{urn:d}unhandled", "{urn:other}cart.x", "{urn:d}cartoon"])
      expect(await deliver(other)).toBe("kept");
  });

  test("are published as JSON under a full name, up to a limit", async () => {
    const host = await hostOf(
      `processAction(q, r) {
        const value = { at: new Date(0) };
        r.setEvent("a", value);
        value.at = null;
        for (const name of q.getParameterValues("more") ?? []) r.setEvent(new QName("urn:x", name));
      }`,
      { app: "<default-namespace>urn:d</default-namespace>", container: { limits: { portletEvents: 2 } } },
    );
    const act = (more) => host.action({ form: mapOf({ more }) });
    expect((await act("b")).events).toEqual([
      { name: "{urn:d}a", value: { at: "1970-01-01T00:00:00.000Z" } },
      { name: "{urn:x}b" },
    ]);
    expect(await causeOf(act(["b", "c"]))).toContain("limits.portletEvents");
    for (const name of ["wild.", "a b"]) expect(await causeOf(act(name))).toContain("cannot be an event's name");
  });
});

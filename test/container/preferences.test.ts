import { InvalidPreferencesError } from "../../src/container/errors.js";
import { causeOf, hostOf, mapOf, moduleOf, viewOf } from "./applications.js";

const DECLARED = {
  modes: ["edit", "config"],
  portlet: `<portlet-preferences>
    <preference><name>feeds</name><value>a</value><value>b</value></preference>
    <preference><name>server</name><value>s1</value><read-only>true</read-only></preference>
    <preferences-validator>V</preferences-validator></portlet-preferences>`,
  files: {
    "WEB-INF/classes/V.ts": moduleOf(`export default class { async validate(p) {
      if (p.getValue("feeds") === "bad") throw new ValidatorException("No such feed", ["feeds"]); } }`),
  },
};
const SET = 'q.preferences.setValues(q.getParameter("key"), q.getParameterValues("value"));';
const set = (host, key, value, more) => host.action({ form: mapOf({ key, value }), ...more });

test("stored values lie over the defaults; unstored changes are lost; reset goes back", async () => {
  const host = await hostOf(
    `${viewOf("request.getPreferences().getMap()")} async processAction(q) {
      if (q.getParameter("value")) ${SET} else q.preferences.reset(q.getParameter("key"));
      await q.preferences.store();
      q.preferences.setValue("unstored", "x");
    }`,
    DECLARED,
  );
  await set(host, "feeds", ["c", "d"]);
  await set(host, "__proto__", "x");
  expect(Object.entries(await host.json())).toEqual([
    ["feeds", ["c", "d"]],
    ["server", ["s1"]],
    ["__proto__", ["x"]],
  ]);
  await set(host, "feeds", []);
  expect((await host.json()).feeds).toEqual(["a", "b"]);
  expect(await causeOf(set(host, "server", "s2", { mode: "edit" }))).toMatch(/^ReadOnlyException/);
  await set(host, "server", "s2", { mode: "config" });
  expect(host.stored.get("server")).toEqual(["s2"]);
});

test("a validator's refusal reaches the portlet, and nothing is stored", async () => {
  const host = await hostOf(
    `async processAction(q, r) { ${SET}
      try { await q.preferences.store(); } catch (e) { r.setRenderParameter("failed", e instanceof ValidatorException && e.getFailedKeys()); } }`,
    DECLARED,
  );
  expect((await set(host, "feeds", "bad")).renderParameters).toEqual(mapOf({ failed: "feeds" }));
  expect(host.stored.size).toBe(0);
});

test("a store that is not awaited is still finished, or fails the action", async () => {
  const host = await hostOf(`processAction(q) { ${SET} q.preferences.store(); }`, {
    ...DECLARED,
    container: { limits: { preferenceBytes: 100 } },
  });
  await set(host, "feeds", "good");
  expect(host.stored).toEqual(mapOf({ feeds: "good" }));
  expect(await causeOf(set(host, "feeds", "bad"))).toBe("ValidatorException: No such feed");
  expect(await causeOf(set(host, "feeds", "x".repeat(100)))).toContain("limits.preferenceBytes");
});

test("the host gets its own refusal back, even inside a PortletException", async () => {
  const host = await hostOf(
    `async processAction(q) { await q.preferences.store().catch((e) => { throw q.getParameter("wrap") ? new PortletException("x", e) : e; }); }`,
  );
  const refusal = new Error("read-only");
  const preferences = { stored: new Map(), store: () => Promise.reject(refusal) };
  await expect(host.action({ preferences })).rejects.toBe(refusal);
  await expect(host.action({ preferences, form: mapOf({ wrap: "1" }) })).rejects.toBe(refusal);
});

test("a render stores only if sun-portlet.xml allows it", async () => {
  const source = 'async doView(q) { q.preferences.setValue("a", 1); await q.preferences.store(); }';
  expect(await causeOf((await hostOf(source)).render())).toMatch(/^IllegalStateException/);
  const sun =
    "<portlet-app-extension><save-preferences-in-render-permission>1</save-preferences-in-render-permission></portlet-app-extension>";
  const host = await hostOf(source, { files: { "WEB-INF/sun-portlet.xml": sun } });
  await host.render();
  expect(host.stored).toEqual(mapOf({ a: "1" }));
});

test("values from outside meet the same rules", async () => {
  const { container } = await hostOf("", DECLARED);
  const check = (values, previous) => container.validatePreferences("app.P", mapOf(values), previous);
  await check({ feeds: "c", server: "s1" }, new Map());
  await check({ server: "s2" });
  await expect(check({ server: "s2" }, new Map())).rejects.toThrow(InvalidPreferencesError);
  await expect(check({ feeds: "bad" })).rejects.toMatchObject({ message: "No such feed", keys: ["feeds"] });
});

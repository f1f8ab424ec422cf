import { describeEachDatabase } from "../support/stores.js";
import { counting, faultOf, script, startLab } from "./lab.js";

const APPLICATION_SCOPE = 1;

describeEachDatabase("sessions", (newLocation) => {
  let lab;
  beforeAll(async () => (lab = await startLab({ ...(await newLocation()), sessions: { idleSeconds: 100 } })));

  test("a portlet that uses no session gets none", async () => {
    script(() => {});
    const window = lab.consumer().withJar().window();
    await window.render();
    expect([window.sessionID, window.consumer.cookies.size]).toEqual([undefined, 0]);
  });

  test.each([1, 2])("a session holds for its window, until it is released (%d.0)", async (version) => {
    script(counting());
    const consumer = (await lab.registered({ version })).withJar();
    const [a, b] = [consumer.window(), consumer.window()];
    expect([await a.text(), await a.text(), await b.text()]).toEqual(["1", "2", "1"]);
    await consumer.call("releaseSessions", { sessionIDs: [a.sessionID, "unknown"] });
    expect([await faultOf(a.render()), await b.text()]).toEqual(["InvalidSession", "2"]);
  });

  test("a bad session is refused before any portlet code runs", async () => {
    let ran = false;
    script(() => void (ran = true));
    expect(await faultOf(lab.consumer().window(undefined, { sessionID: "nonsense" }).act())).toBe("InvalidSession");
    expect(ran).toBe(false);
  });

  test("use prolongs a session, and idleness ends it", async () => {
    const window = lab.consumer().window();
    script(counting());
    await window.render();
    script(() => {});
    for (const fault of ["no fault", "no fault"]) {
      lab.clock.advance(90);
      expect(await faultOf(window.render())).toBe(fault);
    }
    lab.clock.advance(101);
    expect(await faultOf(window.render())).toBe("InvalidSession");
  });

  test("a portlet's own idle time counts, up to the limit", async () => {
    const consumer = lab.consumer();
    for (const [asked, granted] of [
      [5, 5],
      [-1, 7 * 86_400],
    ]) {
      script((request) => request.getPortletSession().setMaxInactiveInterval(asked));
      expect((await consumer.call("getMarkup", consumer.window().request())).sessionContext.expires).toBe(granted);
    }
  });

  test("invalidate ends the session", async () => {
    const window = lab.consumer().window();
    script(counting());
    await window.render();
    script((request) => request.getPortletSession().invalidate());
    await window.act();
    expect(await faultOf(window.render())).toBe("InvalidSession");
  });

  test("another user cannot be brought to a session, by id or by cookie", async () => {
    script(counting(APPLICATION_SCOPE));
    const consumer = lab.consumer().withJar();
    const first = consumer.window(undefined, { user: "user-a" });
    await first.render();
    expect(await faultOf(consumer.window(undefined, { user: "user-b", sessionID: first.sessionID }).render())).toBe(
      "InvalidSession",
    );
    expect(await consumer.window().text()).toBe("1");
  });

  test("application scope is shared by one user's windows, and portlet scope is not", async () => {
    const consumer = lab.consumer().withJar();
    const [a, b] = [consumer.window(), consumer.window("lab.Wired", { portletInstanceKey: "w2" })];
    script(counting());
    expect([await a.text(), await b.text(), await b.text()]).toEqual(["1", "1", "2"]);
    script(counting(APPLICATION_SCOPE));
    expect([await a.text(), await b.text(), await a.text()]).toEqual(["1", "2", "3"]);
    script(counting());
    expect([await a.text(), await b.text()]).toEqual(["2", "3"]);
    expect(b.sessionID).toBe(a.sessionID);
  });

  test("parallel calls in one session lose nothing", async () => {
    const consumer = lab.consumer().withJar();
    await consumer.call("initCookie");
    const windows = Array.from({ length: 12 }, (_, i) => consumer.window(undefined, { portletInstanceKey: `w${i}` }));
    script(counting());
    for (const count of ["1", "2"])
      expect(await Promise.all(windows.map((window) => window.text()))).toEqual(Array(12).fill(count));
    expect(new Set(windows.map((window) => window.sessionID)).size).toBe(1);
  });

  test("a session begun by an action that redirects is found again by its cookie", async () => {
    const window = lab.consumer().withJar().window();
    script((request, response) => (counting()(request, response), response.sendRedirect("https://example.com/")));
    await window.act();
    script(counting());
    expect(await window.text()).toBe("2");
  });

  test("1.0 windows with no key or prefix keep their own session through a clone", async () => {
    const consumer = (await lab.registered({ version: 1 })).withJar();
    await consumer.call("initCookie");
    const bare = { portletInstanceKey: "", namespacePrefix: "" };
    const [a, b] = [consumer.window(undefined, bare), consumer.window(await consumer.clone(), bare)];
    script(counting());
    expect([await a.text(), await a.text(), await b.text()]).toEqual(["1", "2", "1"]);
    script((request) => (request.preferences.setValue("colour", "red"), request.preferences.store()));
    await a.act();
    script(counting());
    expect([a.handle.startsWith("clone-"), await a.text()]).toEqual([true, "3"]);
  });
});

test("where initCookie is required, a call without its cookie is InvalidCookie", async () => {
  const lab = await startLab({ sessions: { initCookie: "perUser" } });
  const consumer = lab.consumer().withJar();
  script(counting());
  expect((await consumer.call("getServiceDescription")).requiresInitCookie).toBe("perUser");
  expect(await faultOf(consumer.window().render())).toBe("InvalidCookie");
  await consumer.call("initCookie");
  expect([await consumer.window().text(), await consumer.window().text()]).toEqual(["1", "2"]);
});

describe("the id of a session that has ended", () => {
  const sessionID = `session-${"0".repeat(32)}`;
  const templates = { defaultTemplate: "/{wsrp-urlType}" };
  let plain, templated;
  beforeAll(async () => ([plain, templated] = [await startLab(), await startLab({ urlTemplates: true })]));

  test.each([
    ["has its user context", () => plain, { user: "user-a" }],
    ["has no user", () => plain, { userAuthentication: "wsrp:none" }],
    ["has its user context and its templates", () => templated, { user: "user-a", templates }],
  ])("begins a new session, under a new id, in a request that %s", async (_, lab, settings) => {
    script(counting());
    for (const version of [1, 2]) {
      const window = lab()
        .consumer({ version })
        .window(undefined, { sessionID, ...settings });
      expect([await window.text(), await window.text()]).toEqual(["1", "2"]);
      expect(window.sessionID).not.toBe(sessionID);
    }
  });

  test("is InvalidSession in a request that may have left something to it", async () => {
    script(counting());
    expect(await faultOf(plain.consumer().window(undefined, { sessionID }).render())).toBe("InvalidSession");
    const window = templated.consumer().window(undefined, { sessionID, user: "user-a" });
    expect([await faultOf(window.render()), await faultOf(window.act())]).toEqual(["InvalidSession", "no fault"]);
  });

  test("a repeated initCookie keeps a cookie of ours, and replaces any other", async () => {
    const consumer = plain.consumer().withJar();
    consumer.cookies.set("wsrp-user", "wsrp-user=chosen");
    script(counting(APPLICATION_SCOPE));
    for (const count of ["1", "2", "3"]) {
      await consumer.call("initCookie");
      expect(await consumer.window().text()).toBe(count);
    }
    expect(consumer.cookies.get("wsrp-user")).toMatch(/=user-[0-9a-f]{32}$/);
  });
});

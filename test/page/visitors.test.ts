import { markup } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually, gate } from "../support/waiting.js";
import { anchor, linksOf, setUp, visitorOf } from "./page-host.js";

const USER = { id: "user-a", roles: ["staff"] };

/** Counts each session's views. */
function counter() {
  const counts = [];
  return ({ runtimeContext }) => {
    const id = Number(runtimeContext.sessionParams?.sessionID ?? counts.push(0) - 1);
    return markup(String(++counts[id]), {}, { sessionContext: { sessionID: String(id), expires: -1 } });
  };
}
const countOf = async (visitor) => (await visitor.view()).a.markup;
const released = (producer) => producer.requests("releaseSessions").flatMap(({ sessionIDs }) => sessionIDs);

describeEachDatabase("sessions", (newLocation) => {
  test("hold for an anonymous visitor, in any instance, and are each visitor's and user's own", async () => {
    const location = await newLocation();
    const { visitor, host, another } = await setUp({ handlers: { getMarkup: counter() }, location });
    const elsewhere = location.database ? visitor.via(await another()) : visitor;
    const counts = [];
    for (const who of [visitor, elsewhere, visitorOf(host), visitor.as({ user: USER }), visitor])
      counts.push(await countOf(who));
    expect(counts).toEqual(["1", "2", "1", "1", "3"]);
    expect(JSON.stringify(await host.rows("conversations"))).not.toContain(visitor.jar.cookie.split("=")[1]);
  });

  test("that two requests start at once are both kept", async () => {
    const both = gate();
    const count = counter();
    const getMarkup = async (request) => {
      if (producer.callsTo("getMarkup").length === 2) both.open();
      return both.opened.then(() => count(request));
    };
    const { visitor, producer } = await setUp({
      handlers: { getMarkup },
      windows: ["a", "b"],
      location: await newLocation(),
    });
    await visitor.as({ only: [] }).view();
    await Promise.all(["a", "b"].map((id) => visitor.as({ only: [id] }).view()));
    expect(await visitor.view()).toMatchObject({ a: { markup: "2" }, b: { markup: "2" } });
  });

  test("are released at sign-out", async () => {
    const { visitor, host, producer } = await setUp({
      handlers: { getMarkup: counter() },
      location: await newLocation(),
    });
    const user = visitor.as({ user: USER });
    await user.view();
    await user.run((_, request, response) => host.engine.signOut(request, response, USER));
    await eventually(() => expect(released(producer)).toEqual(["0"]));
    expect([await host.rows("conversations"), visitor.jar.cookie]).toEqual([[], "wsrp_visitor="]);
  });

  test.each([
    [{ sessionIdleSeconds: 0.001 }, ["0", "1"]],
    [{ sessions: 1 }, ["0"]],
    [{}, []],
  ])("past %o are released", async (limits, expected) => {
    const { visitor, host, producer } = await setUp({
      handlers: { getMarkup: counter() },
      limits,
      location: await newLocation(),
    });
    await visitor.view();
    await visitor.as({ only: [] }).view();
    await visitorOf(host).view();
    await eventually(async () => {
      await host.engine.sweep();
      expect(released(producer).sort()).toEqual(expected);
    });
    expect(await host.rows("conversations")).toHaveLength(2 - expected.length);
  });

  test("of a crawler make room first at limits.sessions, however new they are", async () => {
    const { visitor, host } = await setUp({
      handlers: { getMarkup: counter() },
      limits: { sessions: 3 },
      location: await newLocation(),
    });
    const user = visitorOf(host, { user: USER });
    for (const who of [user, visitor, visitor]) await who.view();
    for (let i = 0; i < 5; i++) await visitorOf(host).view();
    await host.engine.sweep();
    expect((await host.rows("conversations")).length).toBeLessThanOrEqual(3);
    expect([await countOf(user), await countOf(visitor)]).toEqual(["2", "3"]);
  });

  test("outlast the memory that limits.cachedVisitors allows", async () => {
    const { visitor, host } = await setUp({
      handlers: { getMarkup: counter() },
      limits: { cachedVisitors: 1 },
      location: await newLocation(),
    });
    const other = visitorOf(host);
    for (const count of ["1", "2", "3"]) expect([await countOf(visitor), await countOf(other)]).toEqual([count, count]);
  });
});

test("the cookie is out of scripts' reach, and Secure on HTTPS", async () => {
  const { host } = await setUp();
  const cookieFor = async (options) => (await visitorOf(host, options).request()).headers.get("set-cookie");
  expect(await cookieFor({})).toMatch(/^wsrp_visitor=[\w-]{22}; Path=\/; Max-Age=\d+; HttpOnly; SameSite=Lax$/);
  expect(await cookieFor({ secure: true })).toMatch(/SameSite=Lax; Secure$/);
  expect(await cookieFor({ secure: true, crossOrigin: true })).toMatch(/SameSite=None; Secure/);
});

test("a producer gets the user's mapped categories, and only the allowed profile fields", async () => {
  const profile = {
    name: { given: "A", family: "B" },
    gender: "x",
    businessInfo: { online: { email: "a@example.org" }, postal: { city: "C" } },
  };
  const user = { ...USER, roles: ["staff", "constructor", "boss"], profile };
  const settings = {
    userCategories: { staff: ["reader", "member"], boss: "member" },
    profileFields: ["name/given", "businessInfo/online"],
  };
  const { visitor, host, last } = await setUp({ settings });
  await visitor.view();
  expect(last("getMarkup").userContext).toBeUndefined();
  await visitor.as({ user }).view();
  expect(last("getMarkup").userContext).toEqual({
    userContextKey: "user-a",
    userCategories: ["member", "reader"],
    profile: { name: { given: "A" }, businessInfo: { online: { email: "a@example.org" } } },
  });
  host.setProducer("p", { userCategories: {}, profileFields: [] });
  await visitor.as({ user }).view();
  expect(last("getMarkup").userContext).toEqual({ userContextKey: "user-a" });
});

test.each([
  [{ public: false }, [401, 200, 200]],
  [{ roles: ["staff"] }, [401, 403, 200]],
])("a page with %o, for a stranger, a user and staff", async (page, statuses) => {
  const { visitor } = await setUp({ page });
  const users = [undefined, { id: "user-b" }, USER];
  expect(await Promise.all(users.map(async (user) => (await visitor.as({ user }).request()).status))).toEqual(statuses);
});

test("a window's roles guard its markup, actions and resources alike", async () => {
  const getMarkup = () => anchor("blockingAction") + anchor("resource", { resourceID: "r" });
  const { visitor, producer } = await setUp({ handlers: { getMarkup }, windows: [{ id: "a", roles: ["staff"] }, "b"] });
  const urls = linksOf((await visitor.as({ user: USER }).view()).a);
  const demoted = visitor.as({ user: { id: USER.id } });
  producer.calls.length = 0;
  for (const url of urls) expect((await demoted.request(url)).status).toBe(403);
  expect((await demoted.as({ only: ["a"] }).view()).order).toEqual([]);
  expect(producer.calls).toEqual([]);
  expect((await demoted.view("/page/a.smaximized")).order).toEqual(["b"]);
});

import { Conversation } from "../../consumer/client/remote/index.js";
import { fault, hang, inTurn, markup, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { remote, visitor } from "./setup.js";

const echoCookies = (_, call) => call.headers.cookie ?? "none";
const copyOf = (conversation) => JSON.parse(JSON.stringify(conversation));
const withSession = (sessionID, expires = 600) => markup("x", {}, { sessionContext: { sessionID, expires } });
const sessionIds = (producer) => producer.requests("getMarkup").map((r) => r.runtimeContext.sessionParams?.sessionID);
const sets =
  (...cookies) =>
  (request, call) => (call.setCookie(...cookies), echoCookies(request, call));

/** A producer whose initCookie opens sessions 1, 2, 3… and whose markup names the session. */
function cookieProducer(requiresInitCookie, options = {}) {
  let serial = 0;
  const initCookie = (_, call) => (call.setCookie(`id=${++serial}`), {});
  return scriptedProducer({
    description: { requiresInitCookie },
    ...options,
    handlers: { initCookie, getMarkup: echoCookies, ...options.handlers },
  });
}

describe("cookies", () => {
  test("are kept from every response, faults too, and a later one replaces only its namesake", async () => {
    const setsAndFails = (_, call) => (call.setCookie("c=4"), fault()());
    const producer = await scriptedProducer({
      handlers: { getMarkup: inTurn(sets("a=1", "b=2"), sets("a=3"), setsAndFails, echoCookies) },
    });
    const user = visitor(remote(producer));
    expect([await user.render(), await user.render()]).toEqual(["none", "a=1; b=2"]);
    await expect(user.render()).rejects.toMatchObject({ fault: "OperationFailed" });
    expect(producer.calls.at(-1).headers.cookie).toBe("a=3; b=2");
    expect(await user.render()).toBe("a=3; b=2; c=4");
  });

  test("initCookie is called once for six windows at once, and once for each visitor", async () => {
    const producer = await cookieProducer("perUser");
    const portal = remote(producer);
    const first = visitor(portal);
    expect(await Promise.all([..."abcabc"].map((handle) => first.render(handle)))).toEqual(Array(6).fill("id=1"));
    expect([await visitor(portal).render(), await first.render()]).toEqual(["id=2", "id=1"]);
    expect(producer.callsTo("initCookie")).toHaveLength(2);
  });

  test("perGroup keeps a jar for each group, which the resource proxy shares", async () => {
    const portlets = [
      ["a", "one"],
      ["b", "one"],
      ["c", "two"],
    ].map(([portletHandle, groupID]) => ({ portletHandle, groupID }));
    let serial = 0;
    const producer = await cookieProducer("perGroup", {
      portlets,
      handlers: { initCookie: (_, call) => (call.setCookie(`id=${++serial}; Path=/`), {}) },
      http: (request, response) => response.setHeader("set-cookie", "seen=1; Path=/").end(request.headers.cookie),
    });
    const portal = remote(producer);
    const user = visitor(portal);
    expect([await user.render("a"), await user.render("c"), await user.render("b")]).toEqual(["id=1", "id=2", "id=1"]);
    const reply = await portal.fetchResource(new URL("/chart.png", producer.url), {
      conversation: user.conversation,
      portlet: "c",
    });
    expect([await reply.body.text(), reply.headers["set-cookie"]]).toEqual(["id=2", undefined]);
    expect([await user.render("a"), await user.render("c")]).toEqual(["id=1", "id=2; seen=1"]);
  });

  test("when six windows meet InvalidCookie, one initCookie mends them, whatever cookies the faults set", async () => {
    const producer = await cookieProducer("perUser");
    const user = visitor(remote(producer));
    await user.render();
    producer.handlers.getMarkup = (request, call) =>
      call.headers.cookie === "id=1"
        ? (call.setCookie("id=stray"), fault("InvalidCookie")())
        : echoCookies(request, call);
    expect(await Promise.all([..."abcabc"].map((handle) => user.render(handle)))).toEqual(Array(6).fill("id=2"));
    expect(producer.callsTo("initCookie")).toHaveLength(2);
  });

  test.each(["InvalidCookie", "InvalidSession"])(
    "a producer that always answers %s gets one recovery",
    async (name) => {
      const producer = await cookieProducer("perUser", {
        handlers: { getMarkup: fault(name), performBlockingInteraction: fault(name) },
      });
      const user = visitor(remote(producer));
      await expect(user.render()).rejects.toMatchObject({ fault: name });
      await expect(user.act()).rejects.toMatchObject({ fault: name });
      expect([producer.callsTo("getMarkup").length, producer.callsTo("performBlockingInteraction").length]).toEqual([
        2, 2,
      ]);
    },
  );

  test("an action whose initCookie hangs is known not to have been sent", async () => {
    const producer = await cookieProducer("perUser", { handlers: { initCookie: hang } });
    const portal = remote(producer);
    await portal.ready();
    await expect(visitor(portal).act("a", { timeoutMs: 100 })).rejects.toMatchObject({
      kind: "timeout",
      mayHaveArrived: false,
    });
    expect(producer.callsTo("performBlockingInteraction")).toEqual([]);
  });

  test("a failed initCookie is tried again by the next call", async () => {
    const producer = await cookieProducer("perUser");
    producer.handlers.initCookie = inTurn(fault(), producer.handlers.initCookie);
    const user = visitor(remote(producer));
    await expect(user.render()).rejects.toMatchObject({ fault: "OperationFailed" });
    expect(await user.render()).toBe("id=1");
  });

  test("are bounded", async () => {
    const producer = await scriptedProducer({
      handlers: { getMarkup: inTurn(sets("a=1", "b=2"), sets("c=3"), echoCookies) },
    });
    const user = visitor(remote(producer, { limits: { cookies: 2 } }));
    await user.render();
    await user.render();
    expect(await user.render()).toBe("b=2; c=3");
  });
});

describe.each([1, 2])("sessions in WSRP %i.0", (version) => {
  const start = async (getMarkup, options, settings) => {
    const producer = await scriptedProducer({ versions: [version], handlers: { getMarkup }, ...options });
    const portal = remote(producer, settings);
    return { producer, portal, user: visitor(portal) };
  };
  const storing = {
    portlets: [{ portletHandle: "a", userContextStoredInSession: true, templatesStoredInSession: true }],
  };
  const fields = (key = "user-a") => ({ userContext: { userContextKey: key }, templates: { defaultTemplate: "/t" } });
  const sent = (producer) =>
    producer
      .requests("getMarkup")
      .map((r) => [r.userContext?.userContextKey, r.runtimeContext.templates?.defaultTemplate]);

  test("hold for an anonymous visitor, apart for each placement of a portlet, and are released", async () => {
    let serial = 0;
    const { producer, portal, user } = await start((r) =>
      r.runtimeContext.sessionParams ? "x" : withSession(`s${++serial}`),
    );
    for (const instance of ["left", "right", "left", "right"]) await user.render("a", { instance });
    expect(sessionIds(producer)).toEqual([undefined, undefined, "s1", "s2"]);
    await portal.releaseSessions(user.conversation);
    expect(producer.requests("releaseSessions")).toMatchObject([{ sessionIDs: ["s1", "s2"] }]);
    expect(user.conversation.isEmpty).toBe(true);
  });

  test("spare what they hold until it changes, and get it again after InvalidSession", async () => {
    const ok = () => withSession("s1");
    const { producer, user } = await start(
      inTurn(ok, ok, ok, fault("InvalidSession"), () => withSession("s2")),
      storing,
    );
    for (const key of ["user-a", "user-a", "user-b", "user-b"]) await user.render("a", fields(key));
    const none = undefined;
    expect(sent(producer)).toEqual([
      ["user-a", "/t"],
      [none, none],
      ["user-b", none],
      [none, none],
      ["user-b", "/t"],
    ]);
    expect(sessionIds(producer)).toEqual([none, "s1", "s1", "s1", none]);
  });

  test("that hold a user are not used for an anonymous call", async () => {
    const { producer, user } = await start(() => withSession("s1"), storing);
    await user.render("a", fields());
    await user.render("a");
    expect(sessionIds(producer)).toEqual([undefined, undefined]);
  });

  test("that the producer replaces are sent everything again", async () => {
    const { producer, user } = await start(
      inTurn(
        () => withSession("s1"),
        () => withSession("s2"),
      ),
      storing,
    );
    for (let i = 0; i < 3; i++) await user.render("a", fields());
    expect(sent(producer).at(-1)).toEqual(["user-a", "/t"]);
  });

  test("are dropped when idle for too long, and are bounded", async () => {
    const { producer, portal, user } = await start(() => withSession("s1", 60), {}, { limits: { sessions: 2 } });
    for (const handle of "abc") await user.render(handle);
    const saved = copyOf(user.conversation);
    expect(saved.sessions.map(([key]) => key)).toEqual(["b", "c"]);
    saved.sessions[0][1].usedAt -= 70_000;
    const later = visitor(portal, new Conversation(saved));
    await later.render("b");
    await later.render("c");
    expect(sessionIds(producer).slice(3)).toEqual([undefined, "s1"]);
  });

  test("that cannot be released cost nothing", async () => {
    const { producer, portal, user } = await start(() => withSession("s1"));
    producer.handlers.releaseSessions = fault();
    await user.render();
    await portal.releaseSessions(user.conversation);
    expect(user.conversation.isEmpty).toBe(true);
  });
});

describe("a conversation", () => {
  test("with stateless portlets has nothing to save", async () => {
    const user = visitor(remote(await scriptedProducer()));
    await user.render();
    expect(user.conversation).toMatchObject({ changed: false, isEmpty: true });
  });

  test("does not change when the producer repeats itself", async () => {
    const getMarkup = (_, call) => (call.setCookie("a=1; Max-Age=3600"), withSession("s1"));
    const user = visitor(remote(await scriptedProducer({ handlers: { getMarkup } })));
    await user.render();
    expect(user.conversation.changed).toBe(true);
    user.conversation.changed = false;
    await user.render();
    expect(user.conversation.changed).toBe(false);
  });

  test("goes on in another instance, and two copies merge without reviving a deleted cookie", async () => {
    const producer = await cookieProducer("perUser", {
      handlers: { getMarkup: inTurn(sets("old=1"), sets("left=1", "old=; Max-Age=0"), sets("right=1"), echoCookies) },
    });
    const portal = remote(producer);
    const left = visitor(portal);
    await left.render();
    const right = visitor(portal, new Conversation(copyOf(left.conversation)));
    await left.render();
    expect(await right.render()).toBe("id=1; old=1");
    const [fromLeft, fromRight] = [copyOf(left.conversation), copyOf(right.conversation)];
    left.conversation.merge(fromRight);
    right.conversation.merge(fromLeft);
    for (const user of [left, right])
      expect((await user.render()).split("; ").sort()).toEqual(["id=1", "left=1", "right=1"]);
    expect(producer.callsTo("initCookie")).toHaveLength(1);
  });

  test("ends with its registration", async () => {
    const portal = remote(await cookieProducer("perUser"));
    const user = visitor(portal);
    await user.render();
    await portal.reregister();
    await eventually(async () => expect(await user.render()).toBe("id=2"));
  });
});

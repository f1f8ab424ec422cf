// Preferences that were saved while the portal went without a registration.
import { WsrpFault } from "../../src/protocol/faults.js";
import { startNotesPortal, startNotesProducer, Visitor } from "../operations/notes.js";
import { relayedDatabase } from "../store/relay.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { fault } from "../support/scripted-producer.js";
import { describeEachDatabase, tempStore } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { cloningHandlers, preferencesOf, store } from "./cloning-producer.js";
import { setUp, visitorOf } from "./page-host.js";

/** As `cloningHandlers`, but a clone is known only under the registration that made it, or under none. */
function strictHandlers() {
  const [clones, owners] = [new Map(), new Map()];
  const strict = (handler) => (request) => {
    const owner = request.registrationContext?.registrationHandle;
    const handle = [request.portletContext].flat()[0]?.portletHandle;
    if (owners.has(handle) && owners.get(handle) !== owner) throw new WsrpFault("InvalidHandle", "not yours");
    const reply = handler(request);
    for (const made of clones.keys()) if (!owners.has(made)) owners.set(made, owner);
    return reply;
  };
  return Object.fromEntries(Object.entries(cloningHandlers(clones)).map(([name, it]) => [name, strict(it)]));
}

const userOf = (host, id = "user-a") => visitorOf(host, { user: { id } });
const clientOf = (host) => host.engine.producers.get("p").client;

describeEachDatabase("after register has failed once", (newLocation) => {
  async function afterSaving(options) {
    const handlers = { ...strictHandlers(), register: fault("OperationFailed") };
    const all = await setUp({ handlers, location: await newLocation(), ...options });
    await store(visitorOf(all.host, { user: { id: "designer" }, editDefaults: true }), { y: "default" });
    await store(userOf(all.host), { x: "mine" });
    all.producer.handlers.register = () => ({ registrationHandle: "r1" });
    return all;
  }
  const SAVED = { x: "mine", y: "default" };

  test("the next start registers, the clones follow, and an instance that has not registered catches up", async () => {
    const { host: first, another, producer } = await afterSaving();
    await store(userOf(first, "user-b"), { x: "theirs" });
    const second = await another();
    expect([first, second].map((host) => clientOf(host).status().registered)).toEqual([false, true]);
    expect(await preferencesOf(visitorOf(second))).toEqual({ y: "default" });
    await store(userOf(second), { z: "second" });
    await store(userOf(first), { w: "first" });
    for (const host of [first, second]) {
      expect(await preferencesOf(userOf(host))).toEqual({ ...SAVED, z: "second", w: "first" });
      expect(await preferencesOf(userOf(host, "user-b"))).toEqual({ x: "theirs", y: "default" });
    }
    expect([producer.callsTo("register").length, producer.callsTo("importPortlets").length]).toEqual([2, 3]);
  });

  test("with no export, the portal stays unregistered until an administrator insists; then properties are copied", async () => {
    const { another, producer } = await afterSaving({ versions: [1] });
    const host = await another();
    expect([await preferencesOf(userOf(host)), clientOf(host).status().registered]).toEqual([SAVED, false]);
    await clientOf(host).reregister();
    expect(await preferencesOf(userOf(host))).toEqual(SAVED);
    expect(producer.requests("getMarkup").at(-1).registrationContext.registrationHandle).toBe("r1");
  });

  test("while a clone cannot be read, its window fails and its row is left as it is", async () => {
    const { another, producer } = await afterSaving();
    const host = await another();
    await userOf(host, "user-b").view();
    const working = { ...producer.handlers };
    producer.handlers.exportPortlets = fault("OperationFailed");
    producer.handlers.getPortletProperties = (request) =>
      request.portletContext.portletHandle === "a" ? {} : fault("OperationFailed")(request);
    const before = await host.rows("customisations");
    expect((await userOf(host).view()).a.markup).toBe("");
    expect(await host.rows("customisations")).toEqual(before);
    Object.assign(producer.handlers, working);
    expect(await preferencesOf(userOf(host))).toEqual(SAVED);
  });
});

describeWith(["postgres"], "real servers", () => {
  test("keep what was saved after first contact with a producer whose database was down", async () => {
    const relay = await relayedDatabase();
    const producer = await startNotesProducer(relay);
    relay.cut();
    const location = { data: tempFolder() };
    const portal = await startNotesPortal(location, producer.url);
    await eventually(() => expect(portal.stderr).toContain("refused a registration call"));
    await relay.mend();
    const visitor = new Visitor(portal.url);
    await visitor.arrive();
    expect(await visitor.add("kept")).toBe(true);
    await portal.stop();
    await startNotesPortal(location, producer.url, ["--port", portal.port]);
    expect((await visitor.arrive()).notes).toEqual(["kept"]);
    const { db } = await tempStore(location);
    expect(await db.selectFrom("consumer_registrations").selectAll().execute()).toHaveLength(1);
  });
});

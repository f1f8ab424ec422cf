import { memoryRegistrationStorage } from "../../consumer/client/remote/index.js";
import { recordingLog } from "../support/logs.js";
import { fault, hang, inTurn, scriptedProducer } from "../support/scripted-producer.js";
import { eventually } from "../support/waiting.js";
import { rejection, remote, visitor } from "./setup.js";

const STRING = "{http://www.w3.org/2001/XMLSchema}string";
const asking = (...names) => ({
  registrationPropertyDescription: { propertyDescriptions: names.map((name) => ({ name, type: STRING })) },
});
const lease = (ms, now = Date.now()) => ({
  currentTime: new Date(now),
  terminationTime: new Date(now + ms),
  refreshDuration: "PT1S",
});
const operations = (producer) => producer.calls.map((call) => call.operation);

/** A producer that offers portlets only to the registrations in `known`. */
async function strictProducer(options = {}) {
  const producer = await scriptedProducer(options);
  const known = new Set();
  const guarded = (handler) => (request, call) =>
    known.has(request.registrationContext?.registrationHandle)
      ? handler(request, call)
      : fault("InvalidRegistration")();
  const { usual } = producer;
  Object.assign(producer.handlers, {
    register() {
      const context = usual.register();
      known.add(context.registrationHandle);
      return { ...context, registrationState: Buffer.from("state") };
    },
    deregister: guarded(({ registrationContext }) => (known.delete(registrationContext.registrationHandle), {})),
    getServiceDescription: (request) =>
      request.registrationContext
        ? guarded(usual.getServiceDescription)(request)
        : { requiresRegistration: true, ...producer.description },
    getMarkup: guarded(
      ({ registrationContext: context }) => `${context.registrationHandle} ${context.registrationState}`,
    ),
    ...options.handlers,
  });
  return Object.assign(producer, { known });
}

describe.each([1, 2])("in WSRP %i.0", (version) => {
  test("instances that start together register once, and a restart keeps the registration", async () => {
    const producer = await strictProducer({ versions: [version] });
    const storage = memoryRegistrationStorage();
    const start = () => visitor(remote(producer, {}, { storage })).render();
    expect([...(await Promise.all([start(), start(), start()])), await start()]).toEqual(
      Array(4).fill("registration-1 state"),
    );
    expect(producer.requests("register")).toMatchObject([
      { registrationData: { consumerAgent: expect.stringMatching(/^wsrp-portal\.\d+\.\d+/) } },
    ]);
  });

  test("changed properties are sent with modifyRegistration, once, and the new state is used", async () => {
    const modifyRegistration = () => ({ registrationState: Buffer.from("newer") });
    const name = version === 2 ? "{urn:vendor}email" : "email";
    const producer = await strictProducer({
      versions: [version],
      description: asking(name),
      handlers: { modifyRegistration },
    });
    const storage = memoryRegistrationStorage();
    const start = (email) =>
      visitor(remote(producer, { registration: { properties: { email } } }, { storage })).render();
    expect([await start("a"), await start(7), await start(7)]).toEqual([
      "registration-1 state",
      "registration-1 newer",
      "registration-1 newer",
    ]);
    const sent = ["register", "modifyRegistration"].flatMap((operation) => producer.requests(operation));
    expect(sent.map((request) => request.registrationData.registrationProperties)).toMatchObject([
      [{ name, stringValue: "a" }],
      [{ name, stringValue: "7" }],
    ]);
  });

  test("a lost registration is replaced once when no clones depend on it, and other instances follow", async () => {
    const producer = await strictProducer({ versions: [version] });
    const storage = memoryRegistrationStorage();
    const users = [1, 2].map(() => visitor(remote(producer, {}, { storage })));
    await Promise.all(users.map((user) => user.render()));
    producer.known.clear();
    expect(await Promise.all([..."abc"].map((handle) => users[0].render(handle)))).toEqual(
      Array(3).fill("registration-2 state"),
    );
    expect(await users[1].render()).toBe("registration-2 state");
    expect(producer.callsTo("register")).toHaveLength(2);
  });
});

test("two consumers of one name both register", async () => {
  const producer = await strictProducer();
  expect([await visitor(remote(producer)).render(), await visitor(remote(producer)).render()]).toEqual([
    "registration-1 state",
    "registration-2 state",
  ]);
});

test("a lost registration with clones waits for the producer to remember it, or for an administrator", async () => {
  const producer = await strictProducer();
  const portal = remote(
    producer,
    { retrySeconds: 0.05 },
    { storage: { ...memoryRegistrationStorage(), hasClones: async () => true } },
  );
  const user = visitor(portal);
  const lose = async () => {
    producer.known.clear();
    await eventually(async () => {
      await rejection(user.render());
      expect(portal.status()).toMatchObject({
        state: "registration-lost",
        problem: { step: "registration", advice: expect.stringContaining("Register again") },
      });
    });
  };
  await user.render();
  await lose();
  producer.known.add("registration-1");
  await eventually(() => expect(portal.status().state).toBe("ready"));
  await lose();
  await portal.reregister();
  expect(await user.render()).toBe("registration-2 state");
});

test("a registration is dropped when the producer no longer has any", async () => {
  const [producer, storage] = [await scriptedProducer(), memoryRegistrationStorage()];
  await remote(producer, {}, { storage }).ready();
  producer.ports = ["ServiceDescription", "Markup"];
  producer.handlers.getServiceDescription = (request) =>
    request.registrationContext ? fault("InvalidRegistration")() : producer.usual.getServiceDescription();
  expect((await remote(producer, {}, { storage }).ready()).registrationId).toBe("");
  expect(await storage.load()).toBeUndefined();
});

test("a producer that refuses every registration is not sent one for each page", async () => {
  const producer = await scriptedProducer({ handlers: { getMarkup: fault("InvalidRegistration") } });
  const user = visitor(remote(producer, { retrySeconds: 600 }));
  for (let i = 0; i < 5; i++) await expect(user.render()).rejects.toMatchObject({ fault: "InvalidRegistration" });
  expect(producer.callsTo("register")).toHaveLength(2);
});

test("nor for each attempt to connect", async () => {
  const producer = await strictProducer({
    handlers: { register: () => ({ registrationHandle: `r${producer.calls.length}` }) },
  });
  const portal = remote(producer, { retrySeconds: 0.01 });
  await eventually(() => expect(producer.callsTo("getServiceDescription").length).toBeGreaterThan(12));
  expect(producer.callsTo("register").length).toBeLessThanOrEqual(2);
  expect(portal.status().state).toBe("registration-lost");
});

test("ModifyRegistrationRequired leads to a modification and one more try", async () => {
  const producer = await scriptedProducer({
    handlers: { getMarkup: inTurn(fault("ModifyRegistrationRequired"), () => "again") },
  });
  const portal = remote(producer);
  await portal.ready();
  producer.calls.length = 0;
  expect(await visitor(portal).render()).toBe("again");
  expect(operations(producer)).toEqual([
    "getMarkup",
    "getServiceDescription",
    "modifyRegistration",
    "getServiceDescription",
    "getMarkup",
  ]);
});

test("a refused registration says which properties are missing", async () => {
  const producer = await strictProducer({
    description: asking("{urn:vendor}email", "site"),
    handlers: { register: fault("MissingParameters", "no email") },
  });
  const portal = remote(producer, { registration: { properties: { site: "x" } } });
  await rejection(portal.ready());
  expect(portal.status()).toMatchObject({
    state: "down",
    problem: {
      step: "registration",
      message: expect.stringContaining("no email"),
      advice: "Give these under registration.properties: email.",
    },
    askedProperties: [{ name: "{urn:vendor}email" }, { name: "site" }],
  });
});

test("a producer that refuses a registration that it does not require is used without one", async () => {
  const portal = remote(await scriptedProducer({ handlers: { register: fault() } }));
  expect(await visitor(portal).render()).toContain("Markup of a");
  expect(portal.status()).toMatchObject({ state: "ready", registered: false, problem: { step: "registration" } });
});

test("an out-of-band handle is used as it is, and asked for when it is needed", async () => {
  const producer = await strictProducer({ ports: ["ServiceDescription", "Markup"] });
  producer.known.add("given");
  await expect(remote(producer).ready()).rejects.toMatchObject({
    step: "registration",
    advice: expect.stringContaining("registration.handle"),
  });
  const portal = remote(producer, { registration: { handle: "given", state: btoa("with it") } });
  expect(await visitor(portal).render()).toBe("given with it");
  await expect(portal.reregister()).rejects.toMatchObject({ step: "registration" });
});

test("registering again ends the old registration only once the new one is made", async () => {
  const producer = await strictProducer();
  const portal = remote(producer);
  await portal.ready();
  producer.handlers.register = inTurn(fault(), producer.handlers.register);
  await rejection(portal.reregister());
  expect(await visitor(portal).render()).toBe("registration-1 state");
  await portal.reregister();
  expect([...producer.known]).toEqual(["registration-2"]);
});

test("deregistering keeps the handle while the producer cannot be told, unless it is forced", async () => {
  const [producer, storage] = [await strictProducer(), memoryRegistrationStorage()];
  const portal = remote(producer, {}, { storage });
  await portal.ready();
  await portal.deregister();
  expect([producer.known.size, await storage.load(), portal.status().state]).toEqual([0, undefined, "deregistered"]);
  await portal.refresh();
  await producer.stop();
  await rejection(portal.deregister());
  expect(await storage.load()).toMatchObject({ handle: "registration-2" });
  await portal.deregister({ force: true });
  expect(await storage.load()).toBeUndefined();
});

test("a registration that cannot be saved is ended, not left behind", async () => {
  const producer = await strictProducer();
  const storage = { ...memoryRegistrationStorage(), save: () => Promise.reject(new Error("disk full")) };
  await expect(remote(producer, {}, { storage }).ready()).rejects.toThrow("disk full");
  expect(producer.known.size).toBe(0);
});

test("a lease is renewed by our own clock, however wrong the producer's is", async () => {
  const skewed = (ms) => lease(ms, Date.now() + 86_400_000);
  const handlers = {
    register: () => ({ registrationHandle: "r", scheduledDestruction: skewed(600) }),
    setRegistrationLifetime: () => skewed(3_600_000),
  };
  const producer = await scriptedProducer({ handlers });
  const portal = remote(producer, { registration: { leaseSeconds: 7200 } });
  await eventually(() => expect(portal.status().leaseEndsAt).toBeGreaterThan(Date.now() + 3_000_000));
  expect(portal.status().leaseEndsAt).toBeLessThan(Date.now() + 3_700_000);
  expect(producer.requests("setRegistrationLifetime")).toMatchObject([{ lifetime: { refreshDuration: "PT7200S" } }]);
});

test("a suspended registration is renewed", async () => {
  const producer = await scriptedProducer({
    handlers: {
      register: () => ({ registrationHandle: "r", scheduledDestruction: lease(3_600_000) }),
      setRegistrationLifetime: () => lease(3_600_000),
      getMarkup: inTurn(fault("ResourceSuspended"), () => "again"),
    },
  });
  expect(await visitor(remote(producer)).render()).toBe("again");
  expect(producer.callsTo("setRegistrationLifetime")).toHaveLength(1);
});

describe("the connection", () => {
  test("is made in the background when a producer that was down returns, with one warning", async () => {
    const producer = await scriptedProducer();
    await producer.stop();
    const { log, entries } = recordingLog();
    const portal = remote(producer, { retrySeconds: 0.02 }, { log });
    for (let i = 0; i < 3; i++)
      await expect(visitor(portal).render()).rejects.toMatchObject({ kind: "unreachable", step: "wsdl" });
    expect(portal.status()).toMatchObject({
      state: "down",
      problem: { step: "wsdl", advice: expect.stringContaining("running") },
    });
    await producer.start();
    await eventually(() =>
      expect(portal.status()).toMatchObject({ state: "ready", version: 2, registered: true, problem: undefined }),
    );
    expect(entries.filter((entry) => entry.level === "warn")).toHaveLength(1);
  });

  test("holds a call no longer than that call's own deadline", async () => {
    const portal = remote(await scriptedProducer({ handlers: { getServiceDescription: hang } }), {
      timeoutSeconds: 600,
    });
    await expect(visitor(portal).act("a", { timeoutMs: 50 })).rejects.toMatchObject({
      kind: "timeout",
      mayHaveArrived: false,
    });
  });

  test("learns of new portlets, and outlives a refresh that fails", async () => {
    const producer = await scriptedProducer();
    const portal = remote(producer, { refreshSeconds: 0.05 });
    await portal.ready();
    producer.portlets = ["new"];
    await eventually(() => expect([...portal.connection.portlets.keys()]).toEqual(["new"]));
    producer.handlers.getServiceDescription = fault();
    await eventually(() => expect(portal.status()).toMatchObject({ state: "ready", problem: { step: "description" } }));
    expect(await visitor(portal).render("new")).toContain("Markup of new");
  });
});

describe("the consumer's name", () => {
  const names = (producer, operation = "register") =>
    producer.requests(operation).map((request) => request.registrationData.consumerName);

  test("is unique to each portal, entry and registration, and stays through a restart and a change", async () => {
    const producer = await strictProducer();
    const storage = memoryRegistrationStorage();
    await remote(producer, { name: "hr/é" }, { storage }).ready();
    await remote(producer, { name: "hr/é" }, { storage }).ready();
    await remote(producer, { name: "hr/é", registration: { properties: { a: "1" } } }, { storage }).ready();
    const other = remote(producer, { name: "hr/é" });
    await other.ready();
    await other.reregister();
    expect([...new Set(names(producer))]).toEqual(Array(3).fill(expect.stringMatching(/^wsrp-portal-hr-+\w{8}$/)));
    expect(names(producer, "modifyRegistration")).toEqual([names(producer)[0]]);
  });

  test("stays wsrp-portal for a registration that was stored without one", async () => {
    const producer = await strictProducer();
    const storage = memoryRegistrationStorage();
    await remote(producer, { registration: { consumerName: "wsrp-portal" } }, { storage }).ready();
    await storage.save({ ...(await storage.load()), consumerName: undefined });
    const restarted = remote(producer, {}, { storage });
    await restarted.ready();
    expect(names(producer, "modifyRegistration")).toEqual([]);
    await restarted.modifyRegistration();
    expect([names(producer), names(producer, "modifyRegistration")]).toEqual([["wsrp-portal"], ["wsrp-portal"]]);
  });

  test("is what the advice points to when the producer knows it already", async () => {
    const register = fault("OperationFailed", "Could not register consumer named 'ours'");
    const producer = await strictProducer({ handlers: { register } });
    const error = await rejection(remote(producer, { registration: { consumerName: "ours" } }).ready());
    expect(error.advice).toMatch(/registration\.consumerName/);
  });
});

test("a registration that is not required is forgotten although the producer refuses to end it", async () => {
  const producer = await scriptedProducer({ handlers: { deregister: fault("OperationFailed") } });
  const storage = memoryRegistrationStorage();
  const client = remote(producer, {}, { storage });
  await client.ready();
  await client.deregister();
  expect(await storage.load()).toBeUndefined();
});

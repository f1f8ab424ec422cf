import { fault } from "../support/scripted-producer.js";
import { describeEachDatabase } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { store, withClones } from "./cloning-producer.js";

// The producer's clock is years behind ours.
const lease = (ms) => ({ currentTime: new Date(0), terminationTime: new Date(ms), refreshDuration: "PT1S" });
const DAY = 86_400_000;
const granting = (ms) => (request) => ({
  updatedPortlet: request.portletContext.map((portletContext) => ({ portletContext, scheduledDestruction: lease(ms) })),
});

describeEachDatabase("leases on clones", (newLocation) => {
  async function leased(setPortletsLifetime, options) {
    const all = await withClones({ location: await newLocation(), ...options });
    const { handlers } = all.producer;
    const { performBlockingInteraction, clonePortlet } = handlers;
    handlers.clonePortlet = (request) => ({ ...clonePortlet(request), scheduledDestruction: lease(400) });
    handlers.performBlockingInteraction = (request) => {
      const reply = performBlockingInteraction(request);
      reply.updateResponse.portletContext.scheduledDestruction = lease(400);
      return reply;
    };
    handlers.setPortletsLifetime = setPortletsLifetime;
    const renewed = () =>
      all.producer.requests("setPortletsLifetime").flatMap((it) => it.portletContext.map((one) => one.portletHandle));
    const renewals = async () => (await all.host.rows("customisations")).map((row) => row.renew_at);
    return { ...all, renewed, renewals };
  }

  test("a visitor's clone and a window's are renewed again and again, without waiting for a sweep", async () => {
    const windows = [{ id: "a", preferences: { y: "1" } }];
    const { visitor, renewed } = await leased(granting(400), { windows, limits: { sweepSeconds: 3600 } });
    await store(visitor, { x: "1" });
    for (const handle of ["clone-1", "clone-2"]) {
      await eventually(() => expect(renewed().filter((it) => it === handle).length).toBeGreaterThan(1));
    }
  });

  test("a renewal that fails is tried again, and the next is due at half of what was granted", async () => {
    const { visitor, producer, renewed, renewals } = await leased(fault("OperationFailed"), {
      limits: { sweepSeconds: 0.2 },
    });
    await store(visitor, { x: "1" });
    await eventually(() => expect(renewed()).toContain("clone-1"));
    producer.handlers.setPortletsLifetime = granting(2 * DAY);
    await eventually(async () => expect(((await renewals())[0] - Date.now()) / DAY).toBeCloseTo(1));
  });

  test("a clone that the producer no longer has is not asked about again", async () => {
    const gone = () => ({ failedPortlets: [{ portletHandles: ["clone-1"], errorCode: "InvalidHandle" }] });
    const { visitor, renewed, renewals } = await leased(gone);
    await store(visitor, { x: "1" });
    await eventually(async () => expect([renewed(), await renewals()]).toEqual([["clone-1"], [null]]));
  });
});

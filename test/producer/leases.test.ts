import { describeEachDatabase, tempStore } from "../support/stores.js";
import { eventually } from "../support/waiting.js";
import { counting, faultOf, lasting, script, SCRIPTED, startLab } from "./lab.js";

describeEachDatabase("leases", (newLocation) => {
  async function start(leases, limits) {
    const location = await newLocation();
    const lab = await startLab({
      ...location,
      leases: { suspendedSeconds: 1000, ...leases },
      limits: { sweepSeconds: 0.05, ...limits },
    });
    const { db } = await tempStore(location);
    const rows = async (table) => (await db.selectFrom(`producer_${table}`).selectAll().execute()).length;
    const left = (lifetime) => (lifetime.terminationTime.getTime() - lab.clock.now()) / 1000;
    return { ...lab, left, swept: (table, count = 0) => eventually(async () => expect(await rows(table)).toBe(count)) };
  }

  test("a registration expires, is suspended, can be renewed, and is purged with all that it owns", async () => {
    const { clock, left, swept, ...lab } = await start();
    const consumer = await lab.consumer().register({}, lasting(100));
    expect(left(consumer.registrationContext.scheduledDestruction)).toBe(100);
    script(
      (request, response) => (counting()(request, response), request.getPortletSession().setMaxInactiveInterval(-1)),
    );
    const window = consumer.window(await consumer.clone());
    await window.render();
    clock.advance(100);
    expect(await faultOf(window.render())).toBe("ResourceSuspended");
    expect(await faultOf(consumer.with({ version: 1 }).clone())).toBe("OperationFailed");
    expect(left(await consumer.call("getRegistrationLifetime"))).toBe(0);
    expect(left(await consumer.call("setRegistrationLifetime", { lifetime: lasting(50) }))).toBe(50);
    expect(await window.text()).toBe("2");
    clock.advance(1050);
    expect(await faultOf(consumer.call("setRegistrationLifetime", { lifetime: lasting(50) }))).toBe(
      "InvalidRegistration",
    );
    for (const table of ["registrations", "clones", "sessions"]) await swept(table);
    clock.advance(3600);
    await swept("ended_registrations");
  });

  test("use refreshes a lease, and nil makes it endless", async () => {
    const { clock, ...lab } = await start();
    const consumer = await lab.consumer().register({}, lasting(100, "PT100S"));
    const clone = await consumer.clone(SCRIPTED, lasting(100, "PT100S"));
    for (let i = 0; i < 3; i++) {
      clock.advance(90);
      expect(await consumer.get(clone)).toBe("blue");
    }
    expect(await consumer.call("setRegistrationLifetime")).toBeUndefined();
    await consumer.call("setPortletsLifetime", { portletContext: [{ portletHandle: clone }] });
    clock.advance(1e8);
    const { portletLifetime } = await consumer.call("getPortletsLifetime", {
      portletContext: [{ portletHandle: clone }],
    });
    expect([
      await consumer.get(clone),
      portletLifetime[0].scheduledDestruction.terminationTime.getUTCFullYear(),
    ]).toEqual(["blue", 9999]);
  });

  test("a clone expires, is suspended, can be renewed, and is purged", async () => {
    const { clock, left, swept, ...lab } = await start();
    const consumer = await lab.registered();
    const [clone, kept] = [await consumer.clone(SCRIPTED, lasting(10)), await consumer.clone()];
    clock.advance(11);
    expect(await faultOf(consumer.get(clone))).toBe("ResourceSuspended");
    const portletContext = [clone, SCRIPTED].map((portletHandle) => ({ portletHandle }));
    const { updatedPortlet, failedPortlets } = await consumer.call("setPortletsLifetime", {
      portletContext,
      lifetime: lasting(20),
    });
    expect([left(updatedPortlet[0].scheduledDestruction), failedPortlets[0].errorCode]).toEqual([
      20,
      "InconsistentParameters",
    ]);
    expect(await consumer.get(clone)).toBe("blue");
    clock.advance(1020);
    expect([await faultOf(consumer.get(clone)), await consumer.get(kept)]).toEqual(["InvalidHandle", "blue"]);
    await swept("clones", 1);
  });

  test("an export expires, can be renewed, and is purged", async () => {
    const { clock, left, swept, ...lab } = await start({ exportSeconds: 30 });
    const consumer = await lab.registered();
    const { exportContext, exportedPortlet, lifetime } = await consumer.call("exportPortlets", {
      portletContext: [{ portletHandle: SCRIPTED }],
      lifetime: lasting(500),
    });
    const bringIn = () =>
      faultOf(
        consumer.call("importPortlets", {
          importContext: exportContext,
          importPortlet: [{ importID: "1", ...exportedPortlet[0] }],
        }),
      );
    expect(left(lifetime)).toBe(30);
    clock.advance(30);
    expect(await bringIn()).toBe("ExportNoLongerValid");
    expect(left(await consumer.call("setExportLifetime", { exportContext, lifetime: lasting(5) }))).toBe(5);
    expect(await bringIn()).toBe("no fault");
    clock.advance(1005);
    expect(await faultOf(consumer.call("setExportLifetime", { exportContext }))).toBe("InvalidHandle");
    await swept("exports");
  });

  test("the operator's longest lease governs, and use renews it for a consumer that knows no leases", async () => {
    const { clock, left, ...lab } = await start({ registrationSeconds: 100, cloneSeconds: 100 });
    expect(left((await lab.consumer().register({}, lasting(1e9))).registrationContext.scheduledDestruction)).toBe(100);
    const old = await lab.registered({ version: 1 });
    const clone = await old.clone();
    for (const [seconds, outcome] of [
      [90, "no fault"],
      [90, "no fault"],
      [101, "OperationFailed"],
    ]) {
      clock.advance(seconds);
      expect(await faultOf(old.get(clone))).toBe(outcome);
    }
  });

  test("expired sessions, and the many clones of an ended registration, go over several sweeps", async () => {
    const { clock, swept, ...lab } = await start({}, { sweepRows: 500 });
    const consumer = await lab.registered();
    const fromPortletContexts = Array(1000).fill({ portletHandle: SCRIPTED });
    for (let i = 0; i < 2; i++)
      await consumer.call("copyPortlets", {
        fromRegistrationContext: consumer.registrationContext,
        fromPortletContexts,
      });
    script(counting());
    await lab.consumer().window().render();
    await swept("clones", 2000);
    await consumer.call("deregister");
    await swept("clones");
    await swept("sessions", 1);
    clock.advance(1800);
    await swept("sessions");
  });
});

import fc from "fast-check";
import { exportData, pack, unpack } from "../../producer/management/export-format.js";
import { faultOf, lasting, SCRIPTED, startLab } from "./lab.js";

let lab;
beforeAll(async () => (lab = await startLab()));

async function exportRed(request) {
  const consumer = await lab.registered();
  const clone = await consumer.clone();
  await consumer.set(clone, { colour: "red" });
  const portletContext = [clone, SCRIPTED, "none"].map((portletHandle) => ({ portletHandle }));
  const exported = await consumer.call("exportPortlets", { portletContext, ...request });
  expect(exported.failedPortlets).toMatchObject([{ errorCode: "InvalidHandle", portletHandles: ["none"] }]);
  await consumer.set(clone, { colour: "changed since" });
  return { consumer, exported };
}

async function importColours(consumer, { exportContext, exportedPortlet }) {
  const importPortlet = exportedPortlet.map(({ exportData }, i) => ({ importID: `id${i}`, exportData }));
  const { importedPortlets } = await consumer.call("importPortlets", { importContext: exportContext, importPortlet });
  return Promise.all(
    importedPortlets.map(async (p) => `${p.importID} ${await consumer.get(p.newPortletContext.portletHandle)}`),
  );
}

test.each([{}, { lifetime: lasting(60), exportByValueRequired: true }])(
  "an export by value imports on another producer: %#",
  async (request) => {
    const { exported } = await exportRed(request);
    expect(exported.lifetime).toBeUndefined();
    expect(await importColours(await (await startLab()).registered(), exported)).toEqual(["id0 red", "id1 blue"]);
  },
);

test("an export by reference outlives its registration", async () => {
  const { consumer, exported } = await exportRed({ lifetime: lasting(60) });
  expect(exported.lifetime.terminationTime.getTime()).toBe(lab.clock.now() + 60_000);
  await consumer.call("deregister");
  expect(await importColours(await lab.registered(), exported)).toEqual(["id0 red", "id1 blue"]);
});

test("a released export is no longer valid, and releasing never faults", async () => {
  const { consumer, exported } = await exportRed({ lifetime: lasting(60) });
  for (const exportContext of [exported.exportContext, exported.exportContext, Buffer.from("junk")]) {
    await consumer.call("releaseExport", { exportContext });
  }
  expect(await faultOf(importColours(consumer, exported))).toBe("ExportNoLongerValid");
});

test("imported data is checked, one portlet at a time", async () => {
  const state = (preferences, portlet = SCRIPTED) => pack({ portlet, preferences });
  const cases = {
    junk: Buffer.from("junk"),
    altered: Buffer.from(
      state([["colour", ["red"]]])
        .toString("latin1")
        .replace("red", "tan"),
      "latin1",
    ),
    misshapen: state({ colour: 1 }),
    unknown: state([], "lab.None"),
    invalid: state([["colour", ["plaid"]]]),
    readOnly: state([["fixed", ["no"]]]),
    huge: state([["colour", ["x".repeat(600_000)]]]),
    good: state([["__proto__", ["x"]]]),
  };
  const importPortlet = Object.entries(cases).map(([importID, exportData]) => ({ importID, exportData }));
  const { importedPortlets, importFailed } = await (await lab.registered()).call("importPortlets", { importPortlet });
  expect(importedPortlets.map(({ importID }) => importID)).toEqual(["good"]);
  expect(importFailed.map(({ importID, errorCode }) => `${importID} ${errorCode}`)).toEqual([
    "junk InconsistentParameters",
    "altered InconsistentParameters",
    "misshapen InconsistentParameters",
    "unknown InvalidHandle",
    "invalid OperationFailed",
    "readOnly OperationFailed",
    "huge OperationFailed",
  ]);
});

test("a change to any byte of export data is noticed", () => {
  const bytes = pack({ portlet: SCRIPTED, preferences: [["colour", ["red", null]]] });
  expect(unpack(exportData, bytes).preferences).toEqual([["colour", ["red", null]]]);
  fc.assert(
    fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, mask) => {
      const damaged = Buffer.from(bytes);
      damaged[at] ^= mask;
      expect(() => unpack(exportData, damaged)).toThrow("damaged");
    }),
  );
});

test("copyPortlets copies within a registration, or to one whose handle the caller also has", async () => {
  const [from, to] = [await lab.registered(), await lab.registered()];
  const clone = await from.clone();
  await from.set(clone, { colour: "red" });
  const request = {
    fromRegistrationContext: from.registrationContext,
    fromPortletContexts: [{ portletHandle: clone }],
  };
  const copy = async (toRegistrationContext) => {
    const [copied] = (await from.call("copyPortlets", { ...request, toRegistrationContext })).copiedPortlets;
    expect(copied.fromPortletHandle).toBe(clone);
    return copied.newPortletContext.portletHandle;
  };
  expect(await from.get(await copy())).toBe("red");
  const theirs = await copy(to.registrationContext);
  expect([await to.get(theirs), await faultOf(from.get(theirs))]).toEqual(["red", "InvalidHandle"]);
  expect(await faultOf(copy({ registrationHandle: "guess" }))).toBe("InvalidRegistration");
});

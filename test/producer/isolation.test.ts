// Each operation is called by one registration with what belongs to another.
import { operationsOf } from "../../src/protocol/operations.js";
import { describeEachDatabase } from "../support/stores.js";
import { CONSUMER, counting, faultOf, lasting, script, startLab } from "./lab.js";

const failures = (response) => response.failedPortlets?.map((failure) => failure.errorCode).join();
const ofClone =
  (operation, more) =>
  (caller, { clone }) =>
    faultOf(caller.call(operation, { portletContext: { portletHandle: clone }, ...more }));
const ofClones =
  (operation, more) =>
  (caller, { clone }) =>
    caller.call(operation, { portletContext: [{ portletHandle: clone }], ...more }).then(failures);
const ofWindow =
  (use) =>
  async (caller, { clone, sessionID }) =>
    `${await faultOf(use(caller.window(clone)))} ${await faultOf(use(caller.window(undefined, { sessionID })))}`;

const REFUSED = "InvalidHandle InvalidSession";
const attempts = {
  getMarkup: [ofWindow((window) => window.render()), REFUSED],
  getResource: [ofWindow((window) => window.resource({ portletStateChange: "readWrite" })), REFUSED],
  performBlockingInteraction: [ofWindow((window) => window.act({ portletStateChange: "readWrite" })), REFUSED],
  handleEvents: [ofWindow((window) => window.send([{ name: "{urn:lab}count" }], "readWrite")), REFUSED],
  releaseSessions: [(caller, { sessionID }) => caller.call("releaseSessions", { sessionIDs: [sessionID] }), {}],
  initCookie: [
    (caller, { cookies }) =>
      caller
        .with({ cookies: new Map(cookies) })
        .window()
        .text(),
    "1",
  ],
  getServiceDescription: [
    async (caller, { clone }) =>
      (await caller.call("getServiceDescription", { portletHandles: [clone] })).offeredPortlets,
    undefined,
  ],
  getPortletDescription: [ofClone("getPortletDescription"), "InvalidHandle"],
  getPortletProperties: [ofClone("getPortletProperties"), "InvalidHandle"],
  getPortletPropertyDescription: [ofClone("getPortletPropertyDescription"), "InvalidHandle"],
  setPortletProperties: [
    ofClone("setPortletProperties", { propertyList: { resetProperties: [{ name: "colour" }] } }),
    "InvalidHandle",
  ],
  clonePortlet: [ofClone("clonePortlet"), "InvalidHandle"],
  destroyPortlets: [
    (caller, { clone }) => caller.call("destroyPortlets", { portletHandles: [clone] }).then(failures),
    "InvalidHandle",
  ],
  copyPortlets: [
    (caller, { clone }) =>
      caller
        .call("copyPortlets", {
          fromRegistrationContext: caller.registrationContext,
          fromPortletContexts: [{ portletHandle: clone }],
        })
        .then(failures),
    "InvalidHandle",
  ],
  exportPortlets: [ofClones("exportPortlets"), "InvalidHandle"],
  getPortletsLifetime: [ofClones("getPortletsLifetime"), "InvalidHandle"],
  setPortletsLifetime: [ofClones("setPortletsLifetime", { lifetime: lasting(0) }), "InvalidHandle"],
  releaseExport: [(caller, { exported }) => caller.call("releaseExport", exported), {}],
  setExportLifetime: [
    (caller, { exported }) => faultOf(caller.call("setExportLifetime", { ...exported, lifetime: lasting(0) })),
    "InvalidHandle",
  ],
  // The data of an export by reference is worth nothing without its context.
  importPortlets: [
    async (caller, { exported }) =>
      (await caller.call("importPortlets", { importPortlet: [{ importID: "1", ...exported.exportedPortlet[0] }] }))
        .importFailed[0].errorCode,
    "InconsistentParameters",
  ],
};

/** These name nothing but the caller's own registration. */
const OWN = {
  register: { registrationData: CONSUMER },
  modifyRegistration: { registrationData: CONSUMER },
  getRegistrationLifetime: {},
  setRegistrationLifetime: { lifetime: lasting(0) },
  deregister: {},
};

test("every operation is tried", () => {
  expect(Object.keys({ ...attempts, ...OWN }).sort()).toEqual([...operationsOf(2).keys()].sort());
});

describeEachDatabase("one registration and another's things", (newLocation) => {
  let lab;
  beforeAll(async () => (lab = await startLab(await newLocation())));

  async function belongings() {
    script(counting(1));
    const owner = (await lab.registered()).withJar();
    const clone = await owner.clone();
    await owner.set(clone, { colour: "red" });
    await owner.call("initCookie");
    const window = owner.window(clone);
    await window.render();
    const exported = await owner.call("exportPortlets", {
      portletContext: [{ portletHandle: clone }],
      lifetime: lasting(60),
    });
    const expectIntact = async () => {
      const importPortlet = [{ importID: "1", ...exported.exportedPortlet[0] }];
      const imported = await owner.call("importPortlets", { importContext: exported.exportContext, importPortlet });
      expect([await owner.get(clone), await window.text(), imported.importedPortlets.length]).toEqual(["red", "2", 1]);
    };
    return { clone, sessionID: window.sessionID, cookies: owner.cookies, exported, expectIntact };
  }

  test.each(Object.keys(attempts))("%s", async (operation) => {
    const [attempt, outcome] = attempts[operation];
    const things = await belongings();
    for (const caller of [await lab.registered(), lab.consumer()])
      expect(await attempt(caller, things)).toEqual(outcome);
    await things.expectIntact();
  });

  test("the operations on a registration touch only the caller's", async () => {
    const things = await belongings();
    const caller = await lab.registered();
    for (const [operation, request] of Object.entries(OWN)) await caller.call(operation, request);
    await things.expectIntact();
  });
});

import { describeEachDatabase, tempStore } from "../support/stores.js";
import { faultOf, painting, script, SCRIPTED, startLab } from "./lab.js";

describeEachDatabase("preferences", (newLocation) => {
  let lab, location, store;
  beforeAll(async () => {
    lab = await startLab((location = await newLocation()));
    store = await tempStore(location);
  });
  const clonesOf = async ({ registrationContext }) =>
    (
      await store.db
        .selectFrom("producer_clones")
        .select("handle")
        .where("owner", "=", registrationContext.registrationHandle)
        .execute()
    ).length;

  describe.each([1, 2])("in %d.0", (version) => {
    test("readOnly refuses a write, cloneBeforeWrite clones, and readWrite updates", async () => {
      const consumer = await lab.registered({ version });
      const window = consumer.window();
      script(painting("red"));
      expect(await faultOf(window.act({ portletStateChange: "readOnly" }))).toBe("PortletStateChangeRequired");
      await window.act();
      const first = window.handle;
      script(painting("green"));
      expect((await window.act({ portletStateChange: "readWrite" })).updateResponse.portletContext).toBeUndefined();
      script(painting("pink"));
      await window.act();
      const shown = [SCRIPTED, first, window.handle].map((handle) => consumer.window(handle).text());
      expect(await Promise.all(shown)).toEqual(["blue", "green", "pink"]);
    });

    test("properties are described, read, set and reset", async () => {
      const consumer = await lab.registered({ version });
      const portletContext = { portletHandle: await consumer.clone() };
      const { portletHandle } = portletContext;
      const { modelDescription } = await consumer.call("getPortletPropertyDescription", { portletContext });
      expect(modelDescription.propertyDescriptions.map(({ name }) => name)).toEqual(["colour", "page size", "fixed"]);
      await consumer.set(portletHandle, { "page size": ["1", " 2"], colour: "red", extra: "" });
      const { properties } = await consumer.call("getPortletProperties", { portletContext });
      expect(properties.map((p) => `${p.name}=${p.stringValue}`)).toEqual([
        "colour=red",
        "page size=1",
        "page size= 2",
        "fixed=yes",
        "extra=",
      ]);
      expect(await consumer.get(await consumer.clone(portletHandle))).toBe("red");
      await consumer.call("setPortletProperties", {
        portletContext,
        propertyList: { resetProperties: [{ name: "colour" }] },
      });
      expect(await consumer.get(portletHandle)).toBe("blue");
    });

    test("destroyPortlets reports each failure, and destroys the rest", async () => {
      const consumer = await lab.registered({ version });
      const clone = await consumer.clone();
      const { failedPortlets } = await consumer.call("destroyPortlets", { portletHandles: [SCRIPTED, clone, "none"] });
      expect(failedPortlets.flatMap((failure) => failure.portletHandles)).toEqual([SCRIPTED, "none"]);
      expect(await faultOf(consumer.get(clone))).toBe("InvalidHandle");
    });
  });

  test("properties that break a rule change nothing", async () => {
    const consumer = await lab.registered();
    const clone = await consumer.clone();
    await expect(consumer.set(clone, { colour: "plaid" })).rejects.toThrow("plaid is no colour");
    await expect(consumer.set(clone, { colour: "red", fixed: "no" })).rejects.toThrow("fixed");
    expect(await faultOf(consumer.set(SCRIPTED, { colour: "red" }))).toBe("InconsistentParameters");
    const propertyList = {
      properties: [{ name: "colour", stringValue: "red" }],
      resetProperties: [{ name: "colour" }],
    };
    expect(
      await faultOf(consumer.call("setPortletProperties", { portletContext: { portletHandle: clone }, propertyList })),
    ).toBe("InconsistentParameters");
    expect(await consumer.get(clone)).toBe("blue");
  });

  test("a property named in the message's default namespace is still found", async () => {
    const consumer = await lab.registered();
    const clone = await consumer.clone();
    await consumer.set(clone, { "{urn:oasis:names:tc:wsrp:v2:types}colour": "red" });
    expect(await consumer.get(clone)).toBe("red");
  });

  test("readWrite on an offered portlet clones it, and never changes it for others", async () => {
    script(painting("red\0"));
    const window = lab.consumer().window();
    await window.act({ portletStateChange: "readWrite" });
    expect([await window.text(), await lab.consumer().window().text()]).toEqual(["red\ufffd", "blue"]);
  });

  test("an action that writes nothing leaves no clone, and one that fails after writing names its clone", async () => {
    const consumer = await lab.registered();
    script(() => {});
    await consumer.window().act();
    expect(await clonesOf(consumer)).toBe(0);
    script((request, response) => painting("red")(request, response).then(() => Promise.reject(new Error("late"))));
    const window = consumer.window();
    await window.act();
    expect(await consumer.get(window.handle)).toBe("red");
    expect(await clonesOf(consumer)).toBe(1);
  });

  test("two stores in one action make one clone", async () => {
    const consumer = await lab.registered();
    script((request, response) => Promise.all(["red", "green"].map((colour) => painting(colour)(request, response))));
    const window = consumer.window();
    await window.act();
    expect([await clonesOf(consumer), await consumer.get(window.handle)]).toEqual([1, "green"]);
  });

  test("parallel writes of different keys all last", async () => {
    const consumer = await lab.registered();
    const clone = await consumer.clone();
    const keys = Array.from({ length: 10 }, (_, i) => `k${i}`);
    script(
      (request) => (request.preferences.setValue(request.getParameter("key"), "set"), request.preferences.store()),
    );
    await Promise.all(
      keys.map((value) =>
        consumer.window(clone).act({ portletStateChange: "readWrite", formParameters: [{ name: "key", value }] }),
      ),
    );
    expect(await Promise.all(keys.map((key) => consumer.get(clone, key)))).toEqual(Array(10).fill("set"));
  });

  test("an action that clones and redirects gives the clone, and the next markup redirects once", async () => {
    const window = (await lab.registered()).window();
    script((request, response) =>
      painting("red")(request, response).then(() => response.sendRedirect("https://example.com/?a&b")),
    );
    const { updateResponse } = await window.act({}, { navigationalContext: { opaqueValue: "p_a-1" } });
    expect(updateResponse.navigationalContext.opaqueValue).toBe("p_a-1");
    script(painting());
    expect(await window.text()).toContain('<a href="https://example.com/?a&amp;b">');
    expect(await window.text()).toBe("red");
  });

  test("registrations, clones and sessions survive a restart, and the application's absence", async () => {
    const own = await newLocation();
    const first = await startLab(own);
    const window = (await first.registered()).window("lab.Greeter");
    await window.act({ formParameters: [{ name: "name", value: "again" }] });
    await first.stop();
    const second = await startLab(own);
    window.consumer.url = second.url;
    expect([Boolean(window.sessionID), await window.text()]).toEqual([true, expect.stringContaining("Hello again")]);
    await second.producer.undeploy("lab");
    await expect(window.render()).rejects.toMatchObject({
      fault: "OperationFailed",
      message: expect.stringContaining("not offered here now"),
    });
  });
});

import { promisify } from "node:util";
import { createClientAsync, WSSecurity } from "soap";
import { CONSUMER, VIEW } from "../../producer/lab.js";
import { JOURNEY, printedWsdl, SERVICES } from "./journey.js";

describe("the soap package, from the printed URL", () => {
  let wsdl;
  beforeAll(
    async () => (wsdl = await printedWsdl({ authentication: { consumers: [{ name: "node", password: "secret" }] } })),
  );

  test.each([
    [1, "PasswordText"],
    [2, "PasswordDigest"],
  ])("goes through the journey in %d.0, with a %s", async (version, passwordType) => {
    const client = await createClientAsync(wsdl);
    client.setSecurity(new WSSecurity("node", "secret", { passwordType, mustUnderstand: true }));
    const operations = Object.assign({}, ...Object.values(client[SERVICES[version]]));
    const call = (operation, request) => promisify(operations[operation])(request);

    const { registrationHandle } = await call("register", version === 2 ? { registrationData: CONSUMER } : CONSUMER);
    const registrationContext = { registrationHandle };
    const of = (portletHandle) => ({ registrationContext, portletContext: { portletHandle } });
    const runtimeContext = { userAuthentication: "wsrp:none", portletInstanceKey: "w1", namespacePrefix: "w1_" };
    const window = (handle) => ({ ...of(handle), runtimeContext, markupParams: VIEW });
    const render = async (handle) =>
      (await call("getMarkup", window(handle))).markupContext[version === 2 ? "itemString" : "markupString"];

    const { offeredPortlets } = await call("getServiceDescription", { registrationContext });
    const seen = {
      offered: offeredPortlets.map((portlet) => portlet.portletHandle),
      before: await render("lab.Greeter"),
    };
    const formParameters = [{ attributes: { name: "name" }, value: "Zoë & 😀" }];
    const interactionParams = { portletStateChange: "cloneBeforeWrite", formParameters };
    const { updateResponse } = await call("performBlockingInteraction", {
      ...window("lab.Greeter"),
      interactionParams,
    });
    const own = updateResponse.portletContext.portletHandle;
    seen.after = await render(own);
    const clone = await call("clonePortlet", of(own));
    seen.cloned = (await call("getPortletProperties", of(clone.portletHandle))).properties[0].stringValue;
    await call("deregister", version === 2 ? { registrationContext } : registrationContext);
    seen.fault = await render(own).catch((error) => Object.keys(error.root.Envelope.Body.Fault.detail)[0]);
    expect(seen).toEqual(JOURNEY);
  });
});

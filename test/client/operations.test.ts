import { operationsOf, portOf } from "../../src/protocol/operations.js";
import { envelope, raw, scriptedProducer } from "../support/scripted-producer.js";
import { actionRequest, connect, windowRequest } from "./setup.js";

const bytes = Buffer.from([0, 1, 254]);
const portletContext = { portletHandle: "a", portletState: bytes };
const registrationContext = { registrationHandle: "r" };
const registrationData = { consumerName: "c", consumerAgent: "a.1.0", methodGetSupported: true };
const lifetime = { currentTime: new Date(0), terminationTime: new Date(60_000), refreshDuration: "PT1M" };
const portletDescription = {
  portletHandle: "a",
  markupTypes: [{ mimeType: "text/html", modes: ["wsrp:view"], windowStates: ["wsrp:normal"] }],
};
const properties = { properties: [{ name: "size", stringValue: "3" }] };
const leases = [{ portletContext, scheduledDestruction: lifetime }];
const { markupParams, ...window } = windowRequest();

const EXCHANGES = {
  getServiceDescription: [
    { desiredLocales: ["en"] },
    { requiresRegistration: true, offeredPortlets: [portletDescription] },
  ],
  getMarkup: [windowRequest(), { markupContext: { itemString: " <p>\r\n", requiresRewriting: true } }],
  getResource: [
    { ...window, resourceParams: { ...markupParams, resourceID: "/a b&c", portletStateChange: "readOnly" } },
    { resourceContext: { itemBinary: bytes } },
  ],
  performBlockingInteraction: [
    actionRequest("a", [{ name: "a", value: "" }]),
    { updateResponse: { navigationalContext: { opaqueValue: "n" } } },
  ],
  handleEvents: [
    windowRequest("a", { eventParams: { events: [{ name: "{urn:x}e" }], portletStateChange: "readOnly" } }),
    { updateResponse: { newMode: "wsrp:edit" } },
  ],
  initCookie: [{ registrationContext }, {}],
  releaseSessions: [{ sessionIDs: ["s"] }, {}],
  register: [{ registrationData }, registrationContext],
  deregister: [{ registrationContext }, {}],
  modifyRegistration: [{ registrationContext, registrationData }, { registrationState: bytes }],
  getRegistrationLifetime: [{ registrationContext }, lifetime],
  setRegistrationLifetime: [{ registrationContext, lifetime }, undefined],
  getPortletDescription: [{ portletContext }, { portletDescription }],
  clonePortlet: [{ portletContext }, { portletHandle: "clone" }],
  destroyPortlets: [
    { portletHandles: ["a"] },
    { failedPortlets: [{ errorCode: "OperationFailed", portletHandles: ["a"], reason: { value: "no", lang: "und" } }] },
  ],
  setPortletProperties: [{ portletContext, propertyList: properties }, portletContext],
  getPortletProperties: [{ portletContext }, properties],
  getPortletPropertyDescription: [
    { portletContext },
    {
      modelDescription: { propertyDescriptions: [{ name: "size", type: "{http://www.w3.org/2001/XMLSchema}string" }] },
    },
  ],
  copyPortlets: [
    { fromPortletContexts: [portletContext] },
    { copiedPortlets: [{ fromPortletHandle: "a", newPortletContext: portletContext }] },
  ],
  exportPortlets: [
    { portletContext: [portletContext] },
    { exportContext: bytes, exportedPortlet: [{ portletHandle: "a", exportData: bytes }] },
  ],
  importPortlets: [
    { importPortlet: [{ importID: "1", exportData: bytes }] },
    { importedPortlets: [{ importID: "1", newPortletContext: portletContext }] },
  ],
  releaseExport: [{ exportContext: bytes }, {}],
  setExportLifetime: [{ exportContext: bytes, lifetime }, lifetime],
  getPortletsLifetime: [{ portletContext: [portletContext] }, { portletLifetime: leases }],
  setPortletsLifetime: [{ portletContext: [portletContext], lifetime }, { updatedPortlet: leases }],
};

describe.each([
  [2, 25],
  [1, 14],
])("WSRP %i.0", (version, count) => {
  test(`has ${count} operations, each on its port and in the 2.0 form`, async () => {
    const handlers = Object.fromEntries(
      Object.entries(EXCHANGES).map(([operation, [, response]]) => [operation, () => response]),
    );
    const producer = await scriptedProducer({ versions: [version], handlers });
    const client = await connect(producer);
    for (const operation of operationsOf(2).keys()) {
      const [request, response] = EXCHANGES[operation];
      if (!client.supports(operation)) {
        await expect(client[operation](request)).rejects.toMatchObject({
          kind: "unsupported",
          message: expect.stringContaining("WSRP 1.0"),
        });
        continue;
      }
      expect(await client[operation](request)).toEqual(response);
      const call = producer.calls.at(-1);
      expect([call.operation, call.version, call.url, call.request]).toEqual([
        operation,
        version,
        `/soap/${portOf(operation)}`,
        request,
      ]);
    }
    expect(producer.calls).toHaveLength(count);
  });
});

describe("the habits of real producers", () => {
  async function answered(operation, request, handler, version = 2) {
    const producer = await scriptedProducer({ versions: [version], handlers: { [operation]: handler } });
    const response = await (await connect(producer))[operation](request);
    return { response, call: producer.calls[0] };
  }

  test("we send nil as true, locales with hyphens, and the SOAPAction that the bindings give releaseExport", async () => {
    const { call } = await answered("getServiceDescription", { desiredLocales: ["en_US"] }, () => ({
      requiresRegistration: false,
    }));
    expect(call.xml).toMatch(/registrationContext xsi:nil="true"\/>.*>en-US</);
    const release = await answered("releaseExport", { exportContext: bytes }, raw("", {}, 202));
    expect(release.call.headers.soapaction).toBe('"urn:oasis:names:tc:wsrp:v2:importPortlet"');
  });

  test("a sloppy description is read, and one broken portlet does not hide the others", async () => {
    const body = `<getServiceDescriptionResponse xmlns:x="urn:vendor" xsi:type="ServiceDescription">
      <requiresRegistration>0</requiresRegistration><x:extra>1</x:extra>
      <offeredPortlets><groupID>no handle</groupID></offeredPortlets>
      <offeredPortlets><portletHandle> a\n</portletHandle>
        <markupTypes><mimeType>*</mimeType><modes> wsrp:view </modes><windowStates>wsrp:normal</windowStates><locales>en_US</locales></markupTypes>
        <title lang="English"><value>A</value></title><extensions><x:note/></extensions>
      </offeredPortlets><resourceList xsi:nil="1"/></getServiceDescriptionResponse>`;
    const { response } = await answered("getServiceDescription", {}, raw(envelope(body, 1)), 1);
    expect(response.resourceList).toBeUndefined();
    expect(response.offeredPortlets).toMatchObject([
      {
        portletHandle: "a",
        title: { value: "A" },
        markupTypes: [{ mimeType: "*", modes: ["wsrp:view"], locales: ["en-US"] }],
      },
    ]);
  });

  test("an empty action response, and empty state, are accepted", async () => {
    const reply = (content) =>
      raw(envelope(`<performBlockingInteractionResponse>${content}</performBlockingInteractionResponse>`));
    expect((await answered("performBlockingInteraction", actionRequest(), reply(""))).response).toEqual({});
    const emptyState = reply(
      "<updateResponse><portletContext><portletHandle>c</portletHandle><portletState/></portletContext></updateResponse>",
    );
    const { response } = await answered("performBlockingInteraction", actionRequest(), emptyState);
    expect(response.updateResponse.portletContext.portletHandle).toBe("c");
  });

  test.each([
    [
      "by xop:Include",
      '<itemBinary><xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:m"/></itemBinary>',
    ],
    ["with nothing that refers to it", ""],
  ])("markup in an attachment is read %s", async (_, item) => {
    const root = envelope(`<getMarkupResponse><markupContext>${item}</markupContext></getMarkupResponse>`);
    const body = `--b\r\nContent-Type: text/xml\r\n\r\n${root}\r\n--b\r\nContent-Type: text/html; charset=utf-8\r\nContent-ID: <m>\r\n\r\n<p>é</p>\r\n--b--`;
    const { response } = await answered(
      "getMarkup",
      windowRequest(),
      raw(body, { "content-type": "multipart/related; boundary=b" }),
    );
    expect(String(response.markupContext.itemBinary)).toBe("<p>é</p>");
  });
});

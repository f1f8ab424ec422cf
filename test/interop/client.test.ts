import { CookieJar } from "../../consumer/client/index.js";
import { makeCertificates } from "../client/certificates.js";
import { actionRequest, connect, windowRequest } from "../client/setup.js";
import { describeWith } from "../support/needs.js";
import { FOREIGN_PRODUCERS, START_LIMIT_MS, startJaxWsProducer } from "./producers/start.js";

const registrationData = { consumerName: "test", consumerAgent: "test.1.0", methodGetSupported: false };

async function registered(client) {
  const [{ name }] = (await client.getServiceDescription({})).registrationPropertyDescription.propertyDescriptions;
  const registrationProperties = [{ name, lang: "en", stringValue: "north" }];
  const registrationContext = await client.register({
    registrationData: { ...registrationData, registrationProperties },
  });
  const cookies = new CookieJar();
  await client.initCookie({ registrationContext }, { cookies });
  return { registrationContext, cookies };
}

async function noteAfterAction(client, value) {
  const { registrationContext, cookies } = await registered(client);
  const request = { ...actionRequest("notes", [{ name: "note", value }]), registrationContext };
  return (await client.performBlockingInteraction(request, { cookies })).updateResponse.navigationalContext.opaqueValue;
}

for (const [need, name, start, version] of FOREIGN_PRODUCERS) {
  describeWith([need, "reference"], `the client and a producer on ${name}`, () => {
    let client;
    beforeAll(async () => (client = await connect(await start())), START_LIMIT_MS);

    test("register, describe, render and deregister", async () => {
      expect(client.version).toBe(version);
      const { registrationContext, cookies } = await registered(client);
      const { offeredPortlets } = await client.getServiceDescription({ registrationContext });
      expect(offeredPortlets[0]).toMatchObject({ portletHandle: "notes", title: { value: "Notes" } });
      const { markupContext, sessionContext } = await client.getMarkup(
        { ...windowRequest("notes"), registrationContext },
        { cookies },
      );
      expect(markupContext).toMatchObject({
        requiresRewriting: true,
        itemString: expect.stringContaining("site=north"),
      });
      await client.releaseSessions({ registrationContext, sessionIDs: [sessionContext.sessionID] }, { cookies });
      await client.deregister({ registrationContext });
      await expect(client.getServiceDescription({ registrationContext })).rejects.toMatchObject({
        fault: "InvalidRegistration",
      });
    });

    test("read each other's faults and text", async () => {
      await expect(client.register({ registrationData })).rejects.toMatchObject({
        fault: "MissingParameters",
        message: "the site is missing",
      });
      for (const text of ["é 😀 <b>&amp; ]]>", "<p>&</p>".repeat(40)])
        expect(await noteAfterAction(client, text)).toBe(text);
    });
  });
}

describeWith(["jaxws", "reference", "openssl"], "a WS-Security signature", () => {
  test(
    "is valid by the JDK's own check",
    async () => {
      const files = makeCertificates();
      const producer = await startJaxWsProducer(files.path("client.pem"));
      await expect((await connect(producer)).getServiceDescription({})).rejects.toThrow("no valid signature");
      const signature = { certificate: files.path("client.pem"), key: files.path("client.key") };
      const client = await connect(producer, { wsSecurity: { username: "portal", password: "secret", signature } });
      for (const text of ["é <b> \u2028", "<p>&</p>".repeat(40)])
        expect(await noteAfterAction(client, text)).toBe(text);
    },
    START_LIMIT_MS,
  );
});

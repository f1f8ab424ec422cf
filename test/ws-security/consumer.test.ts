// The consumer's profiles, against our own producer and against one that proves nothing.
import { WsrpClient } from "../../consumer/index.js";
import { makeKeyPair } from "../../src/ws-security/keys/self-signed.js";
import { partsOf, PROFILE_NAMES, signsBody } from "../../src/ws-security/profiles.js";
import { remote } from "../client/setup.js";
import { CONSUMER, script } from "../producer/lab.js";
import { onCleanup } from "../support/cleanup.js";
import { recordingLog } from "../support/logs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { makeKeys } from "./keys.js";
import { markupRequest, showUser, startSecured } from "./setup.js";

let keys;
beforeAll(async () => (keys = await makeKeys("portal", "producer")));
beforeEach(showUser);

async function connect({ wsdl }, wsSecurity, more) {
  const client = await WsrpClient.connect({ wsdl, wsSecurity, ...more });
  onCleanup(() => client.close());
  return client;
}

const render = async (client, userName) =>
  (await client.getMarkup(markupRequest(), { userName })).markupContext.itemString;
const protecting = (profile) => ({ profile, signature: keys.portal, producerCertificate: keys.producer.certificate });
const demanding = (profile, more) =>
  startSecured({
    keyPair: keys.producer,
    consumers: [{ name: "portal", password: "secret", signingCertificate: keys.portal.certificate, profile }],
    ...more,
  });

test.each(PROFILE_NAMES)(
  "%s carries the user in both versions, and a default user for anonymous calls",
  async (profile) => {
    const { protection } = partsOf(profile);
    const lab = await demanding(profile);
    const wsSecurity = signsBody(protection)
      ? protecting(profile)
      : { profile, signature: protection === "none" ? undefined : keys.portal };
    const basic = protection === "none" ? { username: "portal", password: "secret" } : undefined;
    for (const version of [1, 2]) {
      const client = await connect(lab, { ...wsSecurity, username: "guest" }, { basic, version });
      expect(await Promise.all([render(client, "alice"), render(client, "alice"), render(client)])).toEqual([
        "user alice",
        "user alice",
        "user guest",
      ]);
      await client.initCookie({});
      await expect(client.getPortletDescription({ portletContext: { portletHandle: "none" } })).rejects.toMatchObject({
        fault: "InvalidHandle",
      });
    }
  },
);

test("large markup survives protection", async () => {
  const text = `<p>é ]]> \u2028 ${"x&".repeat(1_000_000)}</p>`;
  script((_, response) => response.write(text));
  const profile = "saml20-protected-wss11";
  expect(
    (await render(await connect(await demanding(profile), protecting(profile), { timeoutSeconds: 60 }))) === text,
  ).toBe(true);
});

test("a password can stand in for a key pair in WS-Security 1.1, and does not travel as text", async () => {
  const profile = "username-protected-wss11";
  const lab = await startSecured({
    keyPair: keys.producer,
    consumers: [{ name: "portal", password: "secret", profile }],
  });
  const wsSecurity = {
    profile,
    username: "portal",
    password: "secret",
    producerCertificate: keys.producer.certificate,
  };
  expect(await render(await connect(lab, wsSecurity), "alice")).toBe("user claimed");
  let wire = "";
  const listener = await scriptedProducer({
    intercept: (request, response) =>
      request.method === "POST" && request.on("data", (bytes) => (wire += bytes)).on("end", () => response.end()),
  });
  await (await connect(listener, wsSecurity)).initCookie({});
  expect([wire.includes("EncryptedData"), wire.includes("secret")]).toEqual([true, false]);
});

test("markupOnly leaves the other ports plain", async () => {
  const profile = "saml11-protected-wss10";
  const client = await connect(await demanding(profile, { markupOnly: true }), {
    ...protecting(profile),
    markupOnly: true,
  });
  expect(await client.register({ registrationData: CONSUMER })).toHaveProperty("registrationHandle");
  expect(await render(client, "alice")).toBe("user alice");
  const plain = await scriptedProducer();
  await (await connect(plain, { ...protecting(profile), markupOnly: true })).getServiceDescription({});
  expect(plain.calls[0].xml).not.toContain("Security");
});

test("an unsigned reply is refused once the producer's certificate is given", async () => {
  const producer = await scriptedProducer();
  expect(await render(await connect(producer, { profile: "saml11-signed", signature: keys.portal }))).toContain(
    "Markup",
  );
  await expect(render(await connect(producer, protecting("saml11-signed")))).rejects.toMatchObject({
    mayHaveArrived: true,
    message: expect.stringContaining("not signed by the key of wsSecurity.producerCertificate"),
  });
});

test("a signed reply that is not checked is logged, once", async () => {
  const { log, entries } = recordingLog();
  const wsSecurity = { profile: "saml11-signed", signature: keys.portal };
  await remote(await demanding("saml11-signed"), { wsSecurity }, { log }).ready();
  expect(entries.filter(({ msg }) => /passed over.*wsSecurity.producerCertificate/.test(msg))).toHaveLength(1);
});

test("nothing is encrypted for an expired certificate", async () => {
  const producer = await scriptedProducer();
  const { certificate } = await makeKeyPair("expired", 1, Date.now() - 3 * 86_400_000);
  const client = await connect(producer, { ...protecting("saml11-protected-wss10"), producerCertificate: certificate });
  await expect(render(client)).rejects.toThrow("wsSecurity.producerCertificate has expired");
  expect(producer.calls).toEqual([]);
});

test.each([
  [() => ({ profile: "saml" }), /profile/],
  [() => ({ profile: "saml11-signed" }), /signature: the profile saml11-signed needs this/],
  [() => ({ profile: "saml11", signature: keys.portal }), /signature: the profile saml11 does not use this/],
  [
    () => ({ profile: "saml11-protected-wss10", signature: keys.portal }),
    /producerCertificate: the profile .* needs this/,
  ],
  [() => ({ profile: "saml11", username: "a", password: "b" }), /password: .* under basic/],
  [() => ({ audience: "urn:a" }), /audience: the profile username does not use this/],
  [() => ({ signature: { certificate: keys.portal.certificate } }), /give certificate and key, or else pkcs12/],
])("settings that cannot work are refused at the start: %#", async (settings, message) => {
  await expect(connect({ wsdl: "http://127.0.0.1:1/" }, settings())).rejects.toThrow(message);
});

// The policy that a producer states, and the profile that is read from a policy.
import { readFileSync } from "node:fs";
import { parseXml } from "../../src/protocol/xml/parse.js";
import { readPolicy } from "../../src/ws-security/policy/read-policy.js";
import { partsOf, PROFILE_NAMES } from "../../src/ws-security/profiles.js";
import { policyOf } from "../../producer/access/policy.js";
import { serviceWsdl } from "../../src/protocol/wsdl/definitions.js";
import { PORTS } from "../../src/protocol/operations.js";
import { describeWith, referencePath } from "../support/needs.js";
import { makeKeys } from "./keys.js";
import { startSecured } from "./setup.js";

const read = (xml) => readPolicy(parseXml(xml));
const get = async (url) => (await fetch(url)).text();

test.each(PROFILE_NAMES)("%s is read back from both forms", (profile) => {
  const ports = PORTS.map((port) => ({ version: 2, port, name: port, address: "http://127.0.0.1/" }));
  for (const forWebLogic of [false, true])
    for (const markupOnly of [false, true])
      for (const algorithmSuite of [undefined, "Basic128"]) {
        const wsdl = serviceWsdl(
          ports,
          "",
          policyOf({ consumers: [{ profile, algorithmSuite }], markupOnly }, forWebLogic),
        );
        const isSigned = !["none", "signed-assertion"].includes(partsOf(profile).protection);
        expect(read(wsdl)).toMatchObject({
          requirements: [{ profile, ...(isSigned && algorithmSuite && { algorithmSuite }) }],
          markupOnly,
          isOptional: false,
        });
      }
});

test("a producer states a policy only where a consumer uses message security", async () => {
  const { portal } = await makeKeys("portal");
  const plain = { name: "plain", password: "secret" };
  expect(await get((await startSecured({ consumers: [plain] })).wsdl)).not.toContain("Policy");
  const { wsdl } = await startSecured({
    consumers: [plain, { name: "portal", signingCertificate: portal.certificate }],
  });
  const { requirements, isOptional } = read(await get(wsdl));
  expect([requirements.map(({ profile }) => profile), isOptional]).toEqual([
    ["saml11-signed", "saml20-signed", "username-signed"],
    true,
  ]);

  const weblogic = await get(`${wsdl}&policy=weblogic`);
  expect(weblogic).toMatch(/wsu:Id="ProducerDefaultPolicy".*<wssp:Identity>.*sender-vouches/s);
  for (const [, location] of weblogic.matchAll(/<wsdl:import .*location="(.*?)"/g)) {
    const bindings = parseXml(await get(location)).children.filter(({ name }) => name === "binding");
    const referring = bindings.filter(({ children }) =>
      children.some((one) => one.child("input")?.child("PolicyReference")),
    );
    expect(referring.map((binding) => binding.attribute("name"))).toEqual([expect.stringContaining("Markup")]);
  }
});

describe("policies in the manner of Oracle's", () => {
  const policy = (id, content) => `<p:Policy Id="${id}">${content}</p:Policy>`;
  const nest = (...names) =>
    names.reduceRight((inner, name) => `<sp:${name}><p:Policy>${inner}</p:Policy></sp:${name}>`, "");
  const wsdl = (...policies) =>
    `<definitions xmlns:p="http://www.w3.org/ns/ws-policy" xmlns:sp="http://schemas.xmlsoap.org/ws/2005/07/securitypolicy">${policies.join("")}
      <service><port binding="b:WSRP_v2_Markup_Binding_SOAP"><p:PolicyReference URI="#a"/></port></service></definitions>`;
  const saml = nest("SignedSupportingTokens", "SamlToken", "WssSamlV11Token10");
  const binding = (kind) => nest(kind, "AlgorithmSuite", "Basic128");
  const parts = (encrypted) =>
    policy("input", `<sp:SignedParts><sp:Body/></sp:SignedParts><sp:EncryptedParts>${encrypted}</sp:EncryptedParts>`);

  test.each([
    ["saml11", [policy("a", nest("SupportingTokens", "SamlToken", "WssSamlV11Token10"))]],
    ["saml11-signed", [policy("a", binding("AsymmetricBinding") + saml), parts("")]],
    ["saml11-protected-wss10", [policy("a", binding("AsymmetricBinding") + saml), parts("<sp:Body/>")]],
    ["saml11-protected-wss11", [policy("a", binding("SymmetricBinding") + saml), parts("<sp:Body/>")]],
    [
      "username-protected-wss10",
      [
        policy("a", binding("AsymmetricBinding") + nest("SignedSupportingTokens", "UsernameToken")),
        parts("<sp:Body/>"),
      ],
    ],
  ])("%s", (profile, policies) => {
    const algorithmSuite = profile === "saml11" ? undefined : "Basic128";
    expect(read(wsdl(...policies))).toEqual({
      requirements: [{ profile, algorithmSuite }],
      isOptional: false,
      markupOnly: true,
      unsupported: [],
    });
  });

  test("what we cannot give is named, and a policy about something else is none", () => {
    expect(read(wsdl(policy("a", nest("SupportingTokens", "KerberosToken")))).unsupported).toEqual(["KerberosToken"]);
    expect(read(wsdl(policy("a", "<OptimizedMimeSerialization/>")))).toBeUndefined();
  });

  test("a policy with a vast number of alternatives is cut short", () => {
    const choice = `<p:ExactlyOne>${saml}${nest("UsernameToken")}</p:ExactlyOne>`;
    expect(read(wsdl(policy("a", choice.repeat(500)))).requirements).toEqual([{ profile: "saml11" }]);
  });
});

describeWith(["reference"], "WebLogic Portal's default policy", () => {
  test("asks for a signed SAML 1.1 assertion on the markup port", () => {
    expect(read(readFileSync(referencePath("vendor-wsdl", "extra-ports.wsdl"), "utf8"))).toMatchObject({
      requirements: [{ profile: "saml11-signed-assertion", algorithmSuite: "Basic128" }],
      markupOnly: true,
    });
  });
});

// Assertions, in both directions, against xmlsec and the SAML schemas.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { WsrpClient } from "../../consumer/index.js";
import { packagePath } from "../../src/package-files.js";
import { describeWith, findPythonWith } from "../support/needs.js";
import { scriptedProducer } from "../support/scripted-producer.js";
import { makeKeys } from "./keys.js";
import { envelope, markupRequest, showUser, startSecured } from "./setup.js";
import { security } from "../producer/credentials.js";

const TYPED = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';
const times = () => [0, 60_000].map((later) => new Date(Date.now() + later).toISOString());

/** In the manner of WebLogic: a default namespace, indentation, and groups. */
const saml11 = ([now, end] = times()) => `
  <Assertion xmlns="urn:oasis:names:tc:SAML:1.0:assertion" AssertionID="a${Math.random()}" IssueInstant="${now}"
      Issuer="www.bea.com" MajorVersion="1" MinorVersion="1">
    <Conditions NotBefore="${now}" NotOnOrAfter="${end}"/>
    <AttributeStatement>
      <Subject>
        <NameIdentifier NameQualifier="realm">Zoë</NameIdentifier>
        <SubjectConfirmation><ConfirmationMethod>urn:oasis:names:tc:SAML:1.0:cm:sender-vouches</ConfirmationMethod></SubjectConfirmation>
      </Subject>
      <Attribute AttributeName="Groups" AttributeNamespace="urn:bea:security:saml:groups"><AttributeValue>manager</AttributeValue></Attribute>
    </AttributeStatement>
  </Assertion>`;

const saml20 = ([now, end] = times()) => `
  <s2:Assertion xmlns:s2="urn:oasis:names:tc:SAML:2.0:assertion" ${TYPED} ID="b${Math.random()}" IssueInstant="${now}" Version="2.0">
    <s2:Issuer>www.oracle.com</s2:Issuer>
    <!-- Comments may stand between elements. -->
    <s2:Subject>
      <s2:NameID>Zoë</s2:NameID>
      <s2:SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:sender-vouches">
        <s2:SubjectConfirmationData NotOnOrAfter="${end}"/>
      </s2:SubjectConfirmation>
    </s2:Subject>
    <s2:Conditions NotOnOrAfter="${end}"><s2:OneTimeUse/></s2:Conditions>
    <s2:AttributeStatement>
      <s2:Attribute Name="urn:example:role"><s2:AttributeValue xsi:type="xs:string">manager</s2:AttributeValue></s2:Attribute>
    </s2:AttributeStatement>
  </s2:Assertion>`;

describeWith(["xmlsec"], "xmlsec", () => {
  let keys;
  beforeAll(async () => (keys = await makeKeys("portal")));

  async function xmlsec(action, documents) {
    const script = packagePath("test/ws-security/peers/assertions.py");
    const running = promisify(execFile)(findPythonWith("xmlsec"), [
      script,
      action,
      keys.path("portal.key"),
      keys.path("portal.pem"),
    ]);
    running.child.stdin.end(JSON.stringify(documents));
    return JSON.parse((await running).stdout);
  }

  test.each([
    ["saml11-signed-assertion", saml11],
    ["saml20-signed-assertion", saml20],
  ])("signs an assertion that a producer believes: %s", async (profile, write) => {
    const lab = await startSecured({
      consumers: [{ name: "portal", signingCertificate: keys.path("portal.pem"), profile }],
    });
    showUser();
    const [xml] = await xmlsec("sign", [envelope(security(write()))]);
    expect(await lab.outcome(xml.replace("manager", "director"))).toMatch(/^wsse:FailedCheck/);
    expect(await lab.outcome(xml)).toBe("user Zoë, boss");
  });

  test("finds the consumer's assertions valid", async () => {
    const producer = await scriptedProducer();
    for (const token of ["saml11", "saml20"]) {
      const signing = { profile: `${token}-signed-assertion`, signature: keys.portal };
      for (const wsSecurity of [
        { profile: token },
        { ...signing, audience: "urn:a&b" },
        { ...signing, algorithmSuite: "Basic128" },
      ]) {
        const client = await WsrpClient.connect({ wsdl: producer.wsdl, wsSecurity });
        await client.getMarkup(markupRequest(), { userName: 'Zoë "<&>"\u2028\ud800' }).finally(() => client.close());
      }
    }
    const sent = producer.calls.map((call) => call.xml);
    const verdicts = ["valid", "valid and signed", "valid and signed"];
    expect(await xmlsec("verify", [...sent, sent[1].replace("Zoë", "Eve")])).toEqual([
      ...verdicts,
      ...verdicts,
      expect.stringMatching(/^refused/),
    ]);
    expect(sent[0]).toContain('Issuer="www.oracle.com"');
  });
});

// Security profiles in the portal's registration screens, and in the probe.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { withPemText } from "../../consumer/portal/site/pem-text.js";
import { readKeyPair } from "../../src/ws-security/keys/key-pair.js";
import { administeredPortal, makePage, register } from "../admin/setup.js";
import { plainApplication } from "../producer/lab.js";
import { runProbe } from "../probe/run.js";
import { describeWith } from "../support/needs.js";
import { makeKeys } from "./keys.js";
import { showUser, startSecured } from "./setup.js";

const profile = "saml20-protected-wss11";

let keys, authentication, lab;
beforeAll(async () => {
  keys = await makeKeys("portal", "producer");
  authentication = {
    keyPair: keys.producer,
    consumers: [{ name: "portal", signingCertificate: keys.portal.certificate, profile, algorithmSuite: "Basic128" }],
  };
  lab = await startSecured(authentication);
  showUser();
});

test("the wizard proposes the policy's profile, asks for its keys, and then carries the user", async () => {
  const { admin } = await administeredPortal();
  const proposal = await register(admin, lab);
  expect(proposal.text).toContain(`asks for the security profile ${profile}`);
  const { values } = proposal.form("Connect");
  expect([values.get("wsSecurity.profile"), values.get("wsSecurity.algorithmSuite")]).toEqual([profile, "Basic128"]);
  expect(
    (await proposal.press("Connect", { "wsSecurity.profile": "", "wsSecurity.algorithmSuite": "" })).text,
  ).toContain("AccessDenied");
  const lacking = await proposal.press("Connect");
  expect(lacking.text).toContain(`The profile ${profile} needs this.`);
  const done = await lacking.press("Connect", {
    "wsSecurity.signature.certificate": keys.portal.certificate,
    "wsSecurity.signature.key": keys.portal.key,
    "wsSecurity.producerCertificate": keys.producer.certificate,
  });
  expect(done.text).toContain("is registered");
  await makePage(admin, "Home", [done.all("h3").find((title) => /scripted/i.test(title))]);
  expect((await admin.get("/pages/home")).text).toContain("user administrator");
});

test("the probe proposes the profile from either form, and finds nothing once it is used", async () => {
  const { wsdl } = await startSecured(authentication, { applications: [plainApplication("plain")] });
  for (const url of [wsdl, `${wsdl}&policy=weblogic`]) {
    const { findings } = await runProbe({ wsdl: url });
    expect(findings.find(({ code }) => code === "saml-policy").advice).toContain(
      `{ profile: ${profile}, algorithmSuite: Basic128 }`,
    );
  }
  const wsSecurity = { profile, signature: keys.portal, producerCertificate: keys.producer.certificate };
  expect(await runProbe({ wsdl }, { wsSecurity })).toMatchObject({ sound: true, findings: [] });
});

describeWith(["openssl"], "a PKCS#12 file", () => {
  beforeAll(() => {
    const options = "pkcs12 -export -in portal.pem -inkey portal.key -out portal.p12 -passout pass:the-passphrase";
    execFileSync("openssl", options.split(" "), { cwd: keys.folder });
  });

  test("is uploaded as it is, and neither shown nor stored readably", async () => {
    const { admin, portal } = await administeredPortal();
    const file = readFileSync(keys.path("portal.p12"));
    const upload = async (passphrase) => {
      const { action, values } = (await admin.get("/admin/register")).form("Connect");
      const body = new FormData();
      const typed = {
        name: "hr",
        wsdl: lab.wsdl,
        "wsSecurity.profile": profile,
        "wsSecurity.signature.passphrase": passphrase,
        "wsSecurity.producerCertificate": keys.producer.certificate,
        keyFile: new Blob([file]),
      };
      for (const [name, value] of [...values, ...Object.entries(typed)]) body.set(name, value);
      return admin.get(action, { method: "POST", body });
    };
    const refused = await upload("wrong");
    expect(refused.text).toContain("passphrase: missing or wrong");
    expect((await upload("the-passphrase")).text).toContain("is registered");
    const edit = await admin.get("/admin/producers/hr/edit");
    const rows = await portal.store.db.selectFrom("portal_producers").selectAll().execute();
    expect(refused.html).not.toContain(file.toString("base64").slice(0, 40));
    expect(edit.html + JSON.stringify(rows)).not.toMatch(/PRIVATE KEY|the-passphrase/);
    expect((await edit.press("Save")).text).toContain("Ready");
  });

  test("becomes PEM text in an export, under the same passphrase", () => {
    const signature = { pkcs12: "portal.p12", passphrase: "the-passphrase" };
    const exported = withPemText(
      { name: "hr", wsSecurity: { signature, producerCertificate: "producer.pem" } },
      keys.folder,
    ).wsSecurity;
    expect(exported.signature.key).toContain("ENCRYPTED PRIVATE KEY");
    expect(readKeyPair(exported.signature, "test", ".").certificate.issuer).toBe("CN=portal");
    expect(exported.producerCertificate).toBe(keys.producer.certificate);
  });
});

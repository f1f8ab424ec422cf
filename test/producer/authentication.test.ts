import { X509Certificate } from "node:crypto";
import { join } from "node:path";
import { request } from "undici";
import { makeCertificates } from "../client/certificates.js";
import { expectOnly, runProbe } from "../probe/run.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { eventually } from "../support/waiting.js";
import { basic, digestToken, security, textToken } from "./credentials.js";
import { Consumer, faultOf, LAB, plainApplication, script, startLab } from "./lab.js";

const consumers = [
  { name: "portal-a", password: "sécret:a" },
  { name: "portal-b", password: "secret-b", applications: ["other"] },
];
const A = basic("portal-a", "sécret:a");
const B = basic("portal-b", "secret-b");

let lab;
beforeAll(
  async () => (lab = await startLab({ applications: [LAB, plainApplication("other")], authentication: { consumers } })),
);
const outcome = (settings, at = lab) => faultOf(at.consumer(settings).call("getServiceDescription"));

test("HTTP Basic is challenged for, and checked", async () => {
  for (const headers of [{}, basic("portal-a", "wrong"), basic("nobody", ""), { authorization: "Basic !" }]) {
    const consumer = lab.consumer({ headers });
    const response = await consumer.post(consumer.xml("initCookie"));
    expect([response.status, response.headers["www-authenticate"]]).toEqual([401, expect.stringMatching(/^Basic /)]);
    expect(() => consumer.read("initCookie", response)).toThrow(expect.objectContaining({ fault: "AccessDenied" }));
  }
  for (const headers of [A, basic("portal-a", "sécret:a", "latin1")])
    expect(await outcome({ headers })).toBe("no fault");
  expect((await fetch(`${lab.url}/portlets?WSDL`)).status).toBe(200);
});

test("a probe with no credentials, or wrong ones, is told to check them", async () => {
  for (const settings of [{}, { basic: { username: "portal-a", password: "wrong" } }]) {
    const report = await runProbe({ wsdl: `${lab.url}/portlets?WSDL` }, settings);
    expectOnly(report, "error authentication", /Check the credentials/);
  }
});

test("a UsernameToken with a text password is checked, and never logged", async () => {
  expect(await outcome({ header: textToken("portal-a", "sécret:a") })).toBe("no fault");
  expect(await outcome({ header: textToken("portal-a", "secret-b") })).toBe("FailedAuthentication");
  expect(await outcome({ header: textToken("portal-a", "sécret:a"), headers: B })).toBe("FailedAuthentication");
  expect(lab.logged.text()).not.toMatch(/sécret|secret-b/);
});

test("a digest works once, and only while it is fresh", async () => {
  const header = digestToken("portal-b", "secret-b", lab.clock.now());
  expect([await outcome({ header }), await outcome({ header })]).toEqual(["no fault", "FailedAuthentication"]);
  expect(await outcome({ header: digestToken("portal-b", "wrong", lab.clock.now()) })).toBe("FailedAuthentication");
  for (const skew of [-301_000, 301_000]) {
    expect(await outcome({ header: digestToken("portal-b", "secret-b", lab.clock.now() + skew) })).toBe(
      "MessageExpired",
    );
  }
  expect(await outcome({ header: header.replace(/<s:Nonce>.*<\/s:Nonce>/, "") })).toBe("InvalidSecurityToken");
});

test("nonces are capped, and cleared away once they are stale", async () => {
  const small = await startLab({ authentication: { consumers }, limits: { nonces: 1, sweepSeconds: 0.05 } });
  const call = () => outcome({ header: digestToken("portal-b", "secret-b", small.clock.now()) }, small);
  expect([await call(), await call()]).toEqual(["no fault", "OperationFailed"]);
  small.clock.advance(601);
  await eventually(async () => expect(await call()).toBe("no fault"));
});

test("an expired timestamp is refused", async () => {
  const stamp = (time) => security(`<u:Timestamp><u:Expires>${new Date(time).toISOString()}</u:Expires></u:Timestamp>`);
  expect(await outcome({ headers: A, header: stamp(lab.clock.now()) })).toBe("no fault");
  expect(await outcome({ headers: A, header: stamp(0) })).toBe("MessageExpired");
});

test("a token with no password names the user only for an authenticated consumer", async () => {
  script((request, response) => response.write(String(request.getRemoteUser())));
  const header = textToken("user-a");
  expect(await lab.consumer({ header, headers: A }).window().text()).toBe("user-a");
  for (const name of ["user-a", "portal-a"])
    expect(
      await faultOf(
        lab
          .consumer({ header: textToken(name) })
          .window()
          .render(),
      ),
    ).toBe("AccessDenied");
  expect(await (await startLab()).consumer({ header }).window().text()).toBe("null");
});

test("only the methods that the operator lists are accepted", async () => {
  const strict = await startLab({ authentication: { consumers, methods: ["digest"] } });
  expect(await outcome({ headers: A }, strict)).toBe("AccessDenied");
  expect(await outcome({ header: textToken("portal-a", "sécret:a") }, strict)).toBe("FailedAuthentication");
  expect(await outcome({ header: digestToken("portal-a", "sécret:a", strict.clock.now()) }, strict)).toBe("no fault");
});

test("an account sees only its applications, its registrations and its unregistered clones", async () => {
  const b = lab.consumer({ headers: B });
  expect((await b.call("getServiceDescription")).offeredPortlets.map((portlet) => portlet.portletHandle)).toEqual([
    "other.P0",
  ]);
  expect(await faultOf(b.window().render())).toBe("InvalidHandle");
  expect(await faultOf(b.with({ service: "/lab" }).window().render())).toBe("AccessDenied");
  expect(await faultOf((await lab.registered({ headers: A })).with({ headers: B }).call("deregister"))).toBe(
    "InvalidRegistration",
  );
  expect(await faultOf(b.get(await lab.consumer({ headers: A }).clone("other.P0")))).toBe("InvalidHandle");
});

test("a header that must be understood, and is not, gets its fault", async () => {
  const header = (attributes) => `<x:Unknown xmlns:x="urn:x" ${attributes}/>`;
  const open = await startLab();
  expect(await outcome({ header: header('soap:mustUnderstand="1"') }, open)).toBe("MustUnderstand");
  for (const attributes of ["", 'soap:mustUnderstand="1" soap:actor="urn:gateway"'])
    expect(await outcome({ header: header(attributes) }, open)).toBe("no fault");
});

describeWith(["openssl"], "TLS client certificates", () => {
  test("are known by a name that the CA vouches for, or by fingerprint", async () => {
    const [ours, pinned, stranger] = [makeCertificates(), makeCertificates(), makeCertificates()];
    const certificateFingerprint = new X509Certificate(pinned.text("client.pem")).fingerprint256;
    const settings = {
      tls: { certificate: ours.path("server.pem"), key: ours.path("server.key"), ca: ours.path("ca.pem") },
      authentication: {
        consumers: [
          { name: "a", certificateName: "client" },
          { name: "b", certificateFingerprint },
        ],
      },
    };
    const config = join(tempFolder({ "producer.json": JSON.stringify(settings) }), "producer.json");
    const { url } = await startWsrp(["producer", LAB, "--config", config]);
    const consumer = (identity) => new Consumer(url, { tls: { ca: ours.text("ca.pem"), ...identity } });
    const identities = [
      ours.serving("client"),
      pinned.serving("client"),
      stranger.serving("client"),
      ours.serving("misnamed"),
      {},
    ];
    const outcomes = await Promise.all(identities.map((identity) => faultOf(consumer(identity).call("initCookie"))));
    expect(outcomes).toEqual(["no fault", "no fault", "AccessDenied", "AccessDenied", "AccessDenied"]);
    const wsdl = await request(`${url}/portlets/wsrp2?WSDL`, { dispatcher: consumer({}).dispatcher });
    expect(await wsdl.body.text()).toContain(`location="https://127.0.0.1:`);
  });
});

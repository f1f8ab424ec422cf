// How a producer comes to know the end user, and what it says of tokens that it does not read.
import { join } from "node:path";
import { writeUsernameToken } from "../../src/ws-security/tokens/username.js";
import { basic, digestToken, security, textToken } from "../producer/credentials.js";
import { counting, faultOf, script } from "../producer/lab.js";
import { tempFolder } from "../support/folders.js";
import { makeKeys } from "./keys.js";
import { assertion, edited, envelope, showUser, signed, startSecured, withToken } from "./setup.js";

const PORTAL = basic("portal", "secret");
const consumers = [{ name: "portal", password: "secret" }];
const LTPA = security('<s:BinarySecurityToken ValueType="wsst:LTPAv2">Ym9i</s:BinarySecurityToken>');
const warnings = (lab) => lab.logged.entries.filter(({ msg }) => msg.includes("passed over")).map(({ msg }) => msg);

let keys;
beforeAll(async () => (keys = await makeKeys("portal", "producer")));
beforeEach(showUser);

test("a certificate is enough for a start, with any token or none", async () => {
  const lab = await startSecured({ consumers: [{ name: "portal", signingCertificate: keys.path("portal.pem") }] });
  for (const token of [assertion("saml11"), assertion("saml20"), writeUsernameToken("alice", {}, 0)]) {
    expect(await lab.outcome(signed(keys.portal, { token }))).toBe("user alice");
  }
  expect(await lab.outcome(signed(keys.portal, { token: undefined }))).toBe("user claimed");
  expect(await lab.outcome(envelope())).toMatch(/^AccessDenied/);
  expect(await lab.outcome(signed(keys.portal, { recipient: keys.producer }))).toMatch(
    /authentication.keyPair is not set/,
  );
  expect(warnings(lab)).toEqual([]);
});

test("an assertion's attributes give roles and user attributes", async () => {
  const lab = await startSecured({ consumers: [{ ...consumers[0], profile: "saml20" }] });
  const attribute = (name, ...values) =>
    `<saml:Attribute Name="${name}">${values.map((value) => `<saml:AttributeValue>${value}</saml:AttributeValue>`).join("")}</saml:Attribute>`;
  const statement =
    attribute("Groups", "staff", "manager") + attribute("user.name.given", "Zoë") + attribute("__proto__", "x");
  const token = edited(
    assertion("saml20"),
    "</saml:Assertion>",
    `<saml:AttributeStatement>${statement}</saml:AttributeStatement>$&`,
  );
  expect(await lab.outcome(withToken(token), PORTAL)).toBe("user alice, boss");
  expect(await lab.outcome(withToken(token))).toMatch(/^wsse:FailedAuthentication/);
  script((request, response) => response.write(request.getAttribute("javax.portlet.userinfo").get("user.name.given")));
  expect(await lab.outcome(withToken(token), PORTAL)).toBe("Zoë");
});

test("a consumer that was given no message security is answered as before, and the log says so once", async () => {
  const other = { name: "other", signingCertificate: keys.producer.certificate };
  for (const all of [consumers, [...consumers, other]]) {
    const lab = await startSecured({ consumers: all });
    const messages = [
      signed(keys.portal),
      withToken(assertion("saml20", { now: 0 })),
      envelope(LTPA),
      envelope(textToken("alice", "her-password")),
    ];
    for (const xml of [...messages, ...messages]) expect(await lab.outcome(xml, PORTAL)).toBe("user claimed");
    await lab.outcome(envelope(security("<s:Other/>")), { ...PORTAL, cookie: "LtpaToken2=her-cookie" });
    expect(warnings(lab)).toEqual(
      [
        /SAML assertion.*profile/,
        /signature.*signingCertificate/,
        /binary token.*identifyUser/,
        /password.*checkPassword/,
        /unknown token/,
        /cookie.*identifyUser/,
      ].map((text) => expect.stringMatching(text)),
    );
    expect(lab.logged.text()).not.toMatch(/her-password|her-cookie/);
  }
});

test("a producer that authenticates nobody believes no token, and says so", async () => {
  const lab = await startSecured({});
  for (const xml of [signed(keys.portal), envelope(textToken("alice"))])
    expect(await lab.outcome(xml)).toBe("user claimed");
  expect(warnings(lab)).toHaveLength(3);
});

describe("checkPassword", () => {
  const asked = [];
  const checkPassword = async (token) => {
    asked.push(token);
    return token.name === "carol" ? { name: "Carol", roles: ["manager"] } : token.password === "right";
  };

  test("checks the user of an authenticated consumer, and nobody else's", async () => {
    const lab = await startSecured({ consumers, checkPassword });
    const call = (name, password, headers) => lab.outcome(envelope(textToken(name, password)), headers);
    expect(await call("alice", "right")).toMatch(/^wsse:FailedAuthentication/);
    expect(await call("alice", "right", PORTAL)).toBe("user alice");
    expect(asked).toEqual([{ name: "alice", password: "right", consumer: "portal" }]);
    expect(await call("carol", "any", PORTAL)).toBe("user Carol, boss");
    expect(await call("alice", "wrong", PORTAL)).toMatch(/^wsse:FailedAuthentication/);
    expect(await call("portal", "secret")).toBe("user null");
    expect(await lab.outcome(envelope(digestToken("alice", "right", Date.now())), PORTAL)).toMatch(/must come as text/);
  });

  test("works with no consumers listed, and then nothing else names a user", async () => {
    const module = join(
      tempFolder({ "check.mjs": 'export default ({ password }) => password === "right";' }),
      "check.mjs",
    );
    const lab = await startSecured({ checkPassword: module });
    expect(await lab.outcome(envelope(textToken("alice", "right")))).toBe("user alice");
    for (const header of [undefined, textToken("alice")]) expect(await lab.outcome(envelope(header))).toBe("user null");
  });

  test("lets nobody in by an answer of the wrong shape, or by failing", async () => {
    for (const answer of [() => "wrong password", () => ({}), () => Promise.reject(new Error("directory is down"))]) {
      const lab = await startSecured({ checkPassword: answer });
      expect(await lab.outcome(envelope(textToken("alice", "right")))).toMatch(/^OperationFailed: the producer failed/);
    }
  });
});

describe("identifyUser", () => {
  const identifyUser = ({ cookies, binaryTokens: [token] }) => {
    const name = token?.valueType === "wsst:LTPAv2" ? String(token.value) : cookies.LtpaToken2;
    return name && { name };
  };

  test("turns a cookie or a binary token into the user", async () => {
    const lab = await startSecured({ consumers, identifyUser });
    expect(await lab.outcome(envelope(), { ...PORTAL, cookie: 'a=1; LtpaToken2="YQ=="; LtpaToken2=later' })).toBe(
      "user YQ==",
    );
    expect(await lab.outcome(envelope(LTPA), PORTAL)).toBe("user bob");
    expect(await lab.outcome(envelope(), PORTAL)).toBe("user null");
    expect(await lab.outcome(envelope(LTPA))).toMatch(/^AccessDenied/);
  });

  test("keeps one user's session from the next", async () => {
    const lab = await startSecured({ identifyUser });
    script(counting());
    const window = lab.consumer({ headers: { cookie: "LtpaToken2=alice" } }).window();
    expect([await window.text(), await window.text()]).toEqual(["1", "2"]);
    window.consumer = lab.consumer({ headers: { cookie: "LtpaToken2=bob" } });
    expect(await faultOf(window.text())).toBe("InvalidSession");
  });
});

test("with markupOnly, the other ports need no credentials", async () => {
  const lab = await startSecured({
    markupOnly: true,
    consumers: [{ name: "portal", signingCertificate: keys.portal.certificate, profile: "saml11-signed" }],
  });
  expect(await faultOf(lab.registered())).toBe("no fault");
  expect(await faultOf(lab.consumer().call("initCookie"))).toBe("AccessDenied");
  expect([await lab.outcome(envelope()), await lab.outcome(signed(keys.portal))]).toEqual([
    expect.stringMatching(/^AccessDenied/),
    "user alice",
  ]);
});

test.each([
  [
    () => ({ consumers: [{ ...consumers[0], profile: "saml11-signed" }] }),
    /signingCertificate: this consumer's profile needs it/,
  ],
  [
    () => ({ consumers: [{ ...consumers[0], profile: "username-protected-wss11" }] }),
    /keyPair: a consumer's profile encrypts/,
  ],
  [
    () => ({ consumers: [{ name: "a", signingCertificate: "missing.pem" }] }),
    /consumers\[0\].signingCertificate: not PEM text/,
  ],
  [
    () => ({ consumers: ["a", "b"].map((name) => ({ name, signingCertificate: keys.portal.certificate })) }),
    /consumer a has the same key/,
  ],
  [() => ({ keyPair: { ...keys.portal, key: keys.producer.key } }), /keyPair.key: does not belong/],
  [() => ({ identifyUser: "missing.js" }), /authentication.identifyUser: cannot load/],
])("settings that cannot work are refused at the start: %#", async (settings, message) => {
  await expect(startSecured(settings())).rejects.toThrow(message);
});

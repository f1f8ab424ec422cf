// What a producer must not believe.
import { randomBytes } from "node:crypto";
import { makeKeyPair } from "../../src/ws-security/keys/self-signed.js";
import { writeUsernameToken } from "../../src/ws-security/tokens/username.js";
import { basic } from "../producer/credentials.js";
import { listen } from "../support/servers.js";
import { describeEachDatabase } from "../support/stores.js";
import { makeKeys } from "./keys.js";
import { assertion, edited, envelope, keyPairOf, showUser, signed, startSecured, withToken } from "./setup.js";

const MINUTE = 60_000;
const BODY = /<soap:Body .*<\/soap:Body>/s;
const ASSERTION = /<saml:Assertion .*<\/saml:Assertion>/s;
const SIGNATURE = /<ds:Signature .*?<\/ds:Signature>/s;
const TIMESTAMP = /<wsu:Timestamp .*<\/wsu:Timestamp>/s;
const END = "</wsse:Security>";

let keys, lab, settings, expired;
beforeAll(async () => {
  keys = await makeKeys("portal", "producer", "old", "weblogic", "strict", "stranger");
  expired = await makeKeyPair("expired", 1, Date.now() - 3 * 86_400_000);
  settings = {
    keyPair: keys.producer,
    audience: "urn:hr",
    consumers: [
      { name: "portal", signingCertificate: keys.path("portal.pem"), password: "secret" },
      { name: "old", signingCertificate: keys.old.certificate, algorithmSuite: "Basic128" },
      { name: "expired", signingCertificate: expired.certificate },
      { name: "weblogic", signingCertificate: keys.weblogic.certificate, profile: "saml20-signed-assertion" },
      {
        name: "strict",
        signingCertificate: keys.strict.certificate,
        password: "secret",
        profile: "saml11-protected-wss11",
      },
    ],
  };
  lab = await startSecured(settings);
  showUser();
});

const asEve = (xml) => xml.replace("alice", "eve");
const anonymous = (xml) => xml.replace(/ (wsu:Id|AssertionID|ID)="/, "$&other-");
const inEditMode = (xml) => xml.replace("wsrp:view", "wsrp:edit");
const wrapper = (xml) => `<x:Kept xmlns:x="urn:x">${xml}</x:Kept>`;

test("the message that the others are made from is believed", async () => {
  expect(await lab.outcome(signed(keys.portal))).toBe("user alice");
});

test.each([
  ["a changed body", inEditMode, /FailedCheck: "Body" was changed/],
  ["a changed user", asEve, /FailedCheck: "Assertion" was changed/],
  ["a changed timestamp", (xml) => xml.replace(/(<wsu:Expires>)\d+/, "$12999"), /FailedCheck: "Timestamp" was changed/],
  ["a changed digest", (xml) => xml.replace("<ds:DigestValue>", "$&AAAA"), /FailedCheck: the signature is not valid/],
  ["an empty signature value", (xml) => xml.replace(/(<ds:SignatureValue>)[^<]+/, "$1"), /FailedCheck/],
  ["no signature", (xml) => xml.replace(SIGNATURE, ""), /FailedAuthentication: the message is not signed/],
  [
    "the signed Body moved into the header",
    (xml) => xml.replace(BODY, (body) => anonymous(inEditMode(body))).replace(END, wrapper(BODY.exec(xml)[0]) + END),
    /InvalidSecurity: the message has a second Body/,
  ],
  [
    "the signed Body moved into the new one",
    (xml) => xml.replace(BODY, (body) => anonymous(inEditMode(body)).replace("</w:getMarkup>", `${wrapper(body)}$&`)),
    /SecurityTokenUnavailable/,
  ],
  ["a second Body after it", (xml) => xml.replace(BODY, (body) => body + anonymous(inEditMode(body))), /second Body/],
  ["a second Body before it", (xml) => xml.replace(BODY, (body) => anonymous(inEditMode(body)) + body), /second Body/],
  [
    "a second element in the Body",
    (xml) => xml.replace("</soap:Body>", "<w:initCookie/>$&"),
    /exactly one element in Body/,
  ],
  ["a second Header", (xml) => xml.replace("</soap:Header>", "$&<soap:Header/>"), /second Header/],
  ["a second security header", (xml) => xml.replace(/(<wsse:Security [^>]*)>/, "$1/>$&"), /second Security/],
  ["a second assertion", (xml) => xml.replace(ASSERTION, (one) => anonymous(asEve(one)) + one), /second Assertion/],
  [
    "a second assertion with the same id",
    (xml) => xml.replace(ASSERTION, (one) => asEve(one) + one),
    /two elements have the id/,
  ],
  [
    "the signed assertion wrapped",
    (xml) => xml.replace(ASSERTION, (one) => wrapper(one) + anonymous(asEve(one))),
    /second Assertion/,
  ],
  [
    "the signed assertion as the advice of another",
    (xml) =>
      xml.replace(ASSERTION, (one) =>
        anonymous(asEve(one)).replace("<saml:Auth", `<saml:Advice>${one}</saml:Advice>$&`),
      ),
    /does not cover the Assertion/,
  ],
  [
    "the Body's id on another element",
    (xml) => xml.replace(END, `<Other Id="${/<soap:Body .*?Id="(.*?)"/.exec(xml)[1]}"/>${END}`),
    /two elements have the id/,
  ],
  [
    "a new timestamp beside the signed one",
    (xml) => xml.replace(TIMESTAMP, (one) => wrapper(one) + anonymous(one)),
    /does not cover the Timestamp/,
  ],
  [
    "an unsigned UsernameToken",
    (xml) => xml.replace(END, writeUsernameToken("eve", {}, 0).xml + END),
    /does not cover the UsernameToken/,
  ],
  [
    "a comment inside the name",
    (xml) => xml.replace("alice", "al<!---->ice"),
    /InvalidSecurityToken: NameIdentifier holds a comment/,
  ],
  [
    "an XSLT transform",
    (xml) => xml.replace(/(<ds:Transform Algorithm=")[^"]+/, "$1http://www.w3.org/TR/1999/REC-xslt-19991116"),
    /UnsupportedAlgorithm/,
  ],
  ["an HMAC in place of RSA", (xml) => xml.replace("#rsa-sha256", "#hmac-sha256"), /UnsupportedSecurityToken/],
  [
    "a thousand references",
    (xml) => xml.replace(/<ds:Reference .*?<\/ds:Reference>/, (one) => one.repeat(1000)),
    /InvalidSecurity/,
  ],
  [
    "a thousand prefixes",
    (xml) =>
      xml.replace(
        "<w:getMarkup",
        (start) => start + Array.from({ length: 1000 }, (_, i) => ` xmlns:p${i}="urn:${i}"`).join(""),
      ),
    /more than 200 namespace prefixes/,
  ],
])("a signed message with %s", async (_, tamper, refusal) => {
  const outcome = await lab.outcome(tamper(signed(keys.portal)));
  expect([outcome, outcome]).toEqual([expect.stringMatching(/^wsse:/), expect.stringMatching(refusal)]);
});

test("a valid password does not excuse a broken signature", async () => {
  expect(await lab.outcome(inEditMode(signed(keys.portal)), basic("portal", "secret"))).toMatch(/^wsse:FailedCheck/);
  expect(await lab.outcome(signed(keys.old), basic("portal", "secret"))).toMatch(/name different consumers/);
});

test("a token that is added to a message signed without one", async () => {
  const xml = signed(keys.portal, { token: undefined });
  for (const token of [assertion(), assertion("saml20", {}, keys.portal)]) {
    expect(await lab.outcome(xml.replace(END, token.xml + END))).toMatch(/does not cover the Assertion/);
  }
});

test("a comment inside a user name", async () => {
  const xml = signed(keys.portal, { token: writeUsernameToken("admin.guest", {}, 0) });
  expect(await lab.outcome(xml.replace("admin.guest", "admin<!---->.guest"))).toMatch(/Username holds a comment/);
});

test("an attachment, which the signature does not cover", async () => {
  const part = (type, content) => `--b\r\nContent-Type: ${type}\r\n\r\n${content}\r\n`;
  const body = `${part("text/xml", signed(keys.portal))}${part("text/plain", "added")}--b--\r\n`;
  expect(await lab.outcome(body, { "content-type": "multipart/related; boundary=b" })).toMatch(
    /does not cover the attachments/,
  );
});

test.each(["direct", "issuerSerial", "subjectKeyIdentifier", "thumbprint"])(
  "an untrusted certificate, named as %s",
  async (keyReference) => {
    expect(await lab.outcome(signed(keys.stranger, { keyReference }))).toMatch(
      /^wsse:FailedAuthentication: .*signingCertificate/,
    );
  },
);

test("a trusted certificate on another key's signature, and an expired one", async () => {
  const forged = { certificate: keyPairOf(keys.portal).certificate, privateKey: keys.stranger.key };
  expect(await lab.outcome(signed(undefined, { keyPair: forged }))).toMatch(/^wsse:FailedCheck/);
  expect(await lab.outcome(signed(expired))).toMatch(
    /^wsse:InvalidSecurityToken: the certificate of CN=expired expired on/,
  );
});

test.each([
  [
    "has expired",
    (kind) => assertion(kind, { now: Date.now() - 11 * MINUTE }),
    /MessageExpired: the assertion has expired/,
  ],
  ["is not valid yet", (kind) => assertion(kind, { now: Date.now() + 60 * MINUTE }), /MessageExpired/],
  [
    "is old and has no end",
    (kind) => edited(assertion(kind, { now: Date.now() - 11 * MINUTE }), / NotOnOrAfter=".*?"/, ""),
    /MessageExpired/,
  ],
  [
    "is for another audience",
    (kind) => assertion(kind, { audience: "urn:payroll" }),
    /"urn:payroll".*authentication.audience/,
  ],
  ["is held by key", (kind) => edited(assertion(kind), "sender-vouches", "holder-of-key"), /UnsupportedSecurityToken/],
  [
    "has an unknown condition",
    (kind) => edited(assertion(kind), "</saml:Conditions>", "<saml:Condition/>$&"),
    /not understood/,
  ],
  ["names nobody", (kind) => assertion(kind, { user: " " }), /names no user/],
])("an assertion that %s", async (_, make, refusal) => {
  for (const kind of ["saml11", "saml20"]) {
    expect(await lab.outcome(signed(keys.portal, { token: make(kind) }))).toMatch(refusal);
    expect(await lab.outcome(withToken(make(kind)), basic("portal", "secret"))).toMatch(refusal);
  }
});

test("an assertion whose statements name two users", async () => {
  const token = edited(assertion(), /<saml:AuthenticationStatement.*Statement>/, (one) => one + asEve(one));
  expect(await lab.outcome(signed(keys.portal, { token }))).toMatch(/names more than one user/);
});

test("the audience is the setting, or else a URL under publicUrl, and never the Host header", async () => {
  const call = (at, audience) => at.outcome(signed(keys.portal, { token: assertion("saml20", { audience }) }));
  const other = await startSecured({ ...settings, audience: undefined }, { publicUrl: "https://hr.example" });
  expect([await call(lab, "urn:hr"), await call(other, "https://hr.example/portlets")]).toEqual([
    "user alice",
    "user alice",
  ]);
  for (const audience of ["https://hr.example.net", other.url])
    expect(await call(other, audience)).toMatch(/is meant for/);
});

test("a message that is old, early, or has no time", async () => {
  for (const now of [Date.now() - 11 * MINUTE, Date.now() + 60 * MINUTE]) {
    expect(await lab.outcome(signed(keys.portal, { now }))).toMatch(/^wsse:MessageExpired: the message/);
  }
  expect(await lab.outcome(signed(keys.portal, { timestamp: false, token: undefined }))).toMatch(
    /needs a signed Timestamp/,
  );
  expect(await lab.outcome(signed(keys.portal, { timestamp: false }))).toBe("user alice");
});

describeEachDatabase("a replay", (newLocation) => {
  test("is refused by every instance, also at once, after a restart or dressed differently", async () => {
    const location = await newLocation();
    const one = await startSecured(settings, location);
    const two = location.database ? await startSecured(settings, location) : one;
    const xml = signed(keys.portal);
    const outcomes = await Promise.all([one, two, one, two].map((instance) => instance.outcome(xml)));
    const replay = "wsse:FailedAuthentication: the message has been used before";
    expect(outcomes.sort()).toEqual(["user alice", replay, replay, replay]);
    await one.stop();
    const restarted = await startSecured(settings, location);
    expect(await restarted.outcome(xml.replace("<ds:SignatureValue>", "$&\n").replace('Id="Signature-', "$&x"))).toBe(
      replay,
    );
  });
});

describe("an assertion that is signed by itself", () => {
  test("authenticates only a consumer with that profile, and only once", async () => {
    const xml = withToken(assertion("saml20", {}, keys.weblogic));
    expect([await lab.outcome(xml), await lab.outcome(inEditMode(xml))]).toEqual([
      "user alice",
      expect.stringMatching(/assertion has been used before/),
    ]);
    const other = withToken(assertion("saml20", {}, keys.portal));
    expect(await lab.outcome(other)).toMatch(/^wsse:FailedAuthentication: only the assertion is signed.*profile/);
    expect(await lab.outcome(other, basic("portal", "secret"))).toBe("user alice");
  });

  test("cannot be changed, or lend its signature", async () => {
    const token = assertion("saml20", {}, keys.weblogic);
    const inner = token.xml.replace(SIGNATURE, "");
    const lent = anonymous(asEve(token.xml)).replace("<saml:AuthnStatement", `<saml:Advice>${inner}</saml:Advice>$&`);
    expect(await lab.outcome(withToken({ ...token, xml: asEve(token.xml) }))).toMatch(/^wsse:FailedCheck/);
    expect(await lab.outcome(withToken({ ...token, xml: lent }))).toMatch(/does not cover the Assertion/);
    expect(await lab.outcome(withToken({ ...token, xml: inner }))).toMatch(/^wsse:FailedAuthentication/);
    expect(await lab.outcome(withToken(assertion("saml20", {}, keys.stranger)))).toMatch(/not trusted/);
  });
});

test("a consumer's profile is demanded, whatever else it proves", async () => {
  const recipient = keys.producer;
  const shortfalls = [
    [envelope(), "is not signed"],
    [signed(keys.strict), "is not encrypted"],
    [signed(keys.strict, { recipient }), "is protected as in WS-Security 1.0"],
    [signed(undefined, { recipient, symmetric: true }), "is not signed with the consumer's key"],
    [signed(keys.strict, { recipient, symmetric: true, token: assertion("saml20") }), "has another kind of token"],
  ];
  for (const [xml, problem] of shortfalls) {
    expect(await lab.outcome(xml, basic("strict", "secret"))).toContain(
      `profile is saml11-protected-wss11, and the message ${problem}`,
    );
  }
});

test("a session key proves nobody", async () => {
  for (const token of [assertion(), assertion("saml20", {}, keys.weblogic)]) {
    expect(await lab.outcome(signed(undefined, { recipient: keys.producer, symmetric: true, token }))).toMatch(
      /^wsse:FailedAuthentication/,
    );
  }
});

test("old algorithms are allowed consumer by consumer, and the refusal names the setting", async () => {
  const advice = "is an old algorithm; to allow it, set authentication.consumers[].algorithmSuite to Basic128";
  expect(await lab.outcome(signed(keys.old, { suite: "Basic128" }))).toBe("user alice");
  expect(await lab.outcome(signed(keys.portal, { suite: "Basic128" }))).toBe(
    `wsse:UnsupportedAlgorithm: SHA-1 ${advice}`,
  );
  const encrypted = signed(keys.portal, { suite: "Basic256Sha256", recipient: keys.producer });
  expect(await lab.outcome(encrypted)).toBe(`wsse:UnsupportedAlgorithm: CBC ${advice}`);
  expect(await lab.outcome(encrypted.replace("#rsa-oaep-mgf1p", "#rsa-1_5"))).toMatch(
    /UnsupportedAlgorithm: .*rsa-1_5/,
  );
});

test("every failure to decrypt looks the same, and the log has the cause", async () => {
  const VALUES = /(?<=<xenc:CipherValue>)[^<]+/g;
  const change = (which, edit) => (xml) => {
    const value = xml.match(VALUES).at(which);
    return xml.replace(value, edit(Buffer.from(value, "base64")).toString("base64"));
  };
  const flip = (at, bits) => (bytes) =>
    bytes.map((byte, i) => (i === (at + bytes.length) % bytes.length ? byte ^ bits : byte));
  const withData = (xml) => /<xenc:EncryptedData .*<\/xenc:EncryptedData>/.exec(xml)[0].replace(' Id="', "$&x");
  const tamperings = [
    change(0, flip(9, 1)),
    change(-1, flip(-17, 0x80)),
    change(-1, flip(0, 1)),
    change(-1, flip(11, 1)),
    change(-1, (bytes) => bytes.subarray(0, -3)),
    change(-1, () => Buffer.alloc(0)),
    change(-1, () => randomBytes(64)),
    asEve,
    (xml) => xml.replaceAll(new RegExp(SIGNATURE, "gs"), ""),
    // A part that decrypts well, but that no signature covers, must not be told from one that does not.
    (xml) => xml.replace(END, withData(xml) + END),
  ];
  const from = lab.logged.entries.length;
  const replies = new Set();
  for (const suite of ["Basic128", undefined])
    for (const symmetric of [false, true])
      for (const tamper of tamperings) {
        const { status, bytes } = await lab.post(
          tamper(signed(keys.old, { recipient: keys.producer, suite, symmetric })),
        );
        replies.add(`${status} ${bytes}`);
      }
  expect([...replies]).toEqual([expect.stringMatching(/^500 .*FailedCheck.*could not be decrypted and verified</)]);
  const logged = JSON.stringify(lab.logged.entries.slice(from));
  for (const cause of [
    /padding is wrong/,
    /oaep/i,
    /ill-formed XML/,
    /encrypted but not signed/,
    /does not cover the getMarkup/,
  ])
    expect(logged).toMatch(cause);
});

test("what is decrypted is within the limits", async () => {
  const small = await startSecured(settings, { limits: { xmlDepth: 12 } });
  const deep = (depth) =>
    edited(
      writeUsernameToken("alice", {}, 0),
      "</wsse:UsernameToken>",
      `${"<a>".repeat(depth)}${"</a>".repeat(depth)}$&`,
    );
  const status = async (depth) =>
    (await small.post(signed(keys.portal, { recipient: keys.producer, token: deep(depth) }))).status;
  expect([await status(2), await status(20)]).toEqual([200, 500]);
  expect(small.logged.text()).toContain("nested more than 12");
});

test("nothing that a message names is fetched", async () => {
  let fetched = 0;
  const { url } = await listen((_, response) => response.end(String(++fetched)));
  const plain = signed(keys.portal);
  const messages = [
    plain.replace(/(<ds:Reference URI=")[^"]+/, `$1${url}`),
    plain.replace(/(<wsse:Reference URI=")[^"]+/, `$1${url}`),
    signed(keys.stranger).replace(/(<ds:KeyInfo>).*(<\/ds:KeyInfo>)/, `$1<ds:RetrievalMethod URI="${url}"/>$2`),
    signed(keys.portal, { recipient: keys.producer }).replace(
      /<xenc:CipherValue>.*?<\/xenc:CipherValue>/g,
      `<xenc:CipherReference URI="${url}"/>`,
    ),
  ];
  for (const xml of messages) expect(await lab.outcome(xml)).toMatch(/^wsse:/);
  expect(fetched).toBe(0);
});

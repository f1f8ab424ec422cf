// Every profile that signs, in both directions, against Apache WSS4J.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { WsrpClient } from "../../consumer/index.js";
import { writeResponse } from "../../src/protocol/codec.js";
import { onCleanup } from "../support/cleanup.js";
import { QUICK_JVM } from "../support/jaxws.js";
import { describeWith } from "../support/needs.js";
import { markup, scriptedProducer } from "../support/scripted-producer.js";
import { makeKeys } from "./keys.js";
import { askWss4j, wss4jArguments } from "./peers/wss4j.js";
import { assertion, envelope, markupRequest, showUser, startSecured, withToken } from "./setup.js";

const START_LIMIT_MS = 300_000;
const UNTIDY = `a\r\nb\t \u0085\u2028 é 😀 <p class="x">${"&".repeat(300)}</p>`;
const KEY_REFERENCES = ["direct", "issuerSerial", "subjectKeyIdentifier", "thumbprint"];

/** Each token with each protection. The key references and the old algorithms take turns. */
const CASES = ["signed", "protected-wss10", "protected-wss11"].flatMap((protection) =>
  ["username", "saml11", "saml20", "saml11"].map((token, i) => ({
    profile: `${token}-${protection}`,
    token,
    encrypts: protection !== "signed",
    symmetric: protection === "protected-wss11",
    keyReference: KEY_REFERENCES[i],
    old: i % 2 === 1,
  })),
);

describeWith(["wss4j"], "WSS4J", () => {
  let keys, wss4j, lab;
  beforeAll(async () => {
    keys = await makeKeys("portal", "producer");
    const child = spawn("java", [...QUICK_JVM, ...(await wss4jArguments(keys.folder))], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    onCleanup(() => child.kill("SIGKILL"));
    const url = String((await once(child.stdout, "data"))[0]).trim();
    wss4j = (...args) => askWss4j(url, ...args);
    const portal = {
      name: "portal",
      signingCertificate: keys.path("portal.pem"),
      password: "secret",
      algorithmSuite: "Basic128",
    };
    lab = await startSecured({ keyPair: keys.producer, consumers: [portal] });
    showUser();
  }, START_LIMIT_MS);

  describe("as the consumer", () => {
    async function call(xml, options) {
      const request = await wss4j("secure", xml, options);
      const reply = await lab.post(request.xml);
      if (reply.status !== 200) throw new Error(String(reply.bytes));
      return { request, wire: String(reply.bytes), ...(await wss4j("open", reply.bytes, { key: request.key })) };
    }

    test.each(CASES)(
      "$profile, $keyReference, old: $old",
      async ({ token, encrypts, symmetric, keyReference, old }) => {
        const params = { navigationalContext: { opaqueValue: UNTIDY } };
        const xml = token === "username" ? envelope(undefined, params) : withToken(assertion(token), params);
        const user = token === "username" && "alice";
        const reply = await call(xml, {
          user,
          signer: "portal",
          recipient: encrypts && "producer",
          symmetric,
          keyReference,
          old,
        });
        expect(reply.xml).toContain("user alice");
        expect(reply.wire.includes("user alice")).toBe(!encrypts);
        expect(reply.signed).toMatch(symmetric ? /^Body Timestamp( SignatureConfirmation){2}$/ : /^Body Timestamp$/);
        expect(reply.confirmed?.split(" ").sort()).toEqual(reply.request.signatures?.split(" ").sort());
        expect(/sha256"|-gcm"/.test(reply.wire)).toBe(!old);
      },
    );

    test.each([
      ["encrypts before it signs", { encryptFirst: true }],
      ["encrypts its signature", { symmetric: true, encryptSignature: true }],
      ["uses Triple DES", { cipher: "http://www.w3.org/2001/04/xmlenc#tripledes-cbc" }],
      ["uses AES-256 with CBC", { cipher: "http://www.w3.org/2001/04/xmlenc#aes256-cbc" }],
      ["uses SHA-256 in OAEP", { oaepDigest: "http://www.w3.org/2001/04/xmlenc#sha256" }],
    ])("%s", async (_, options) => {
      const reply = await call(withToken(assertion()), { signer: "portal", recipient: "producer", ...options });
      expect(reply.xml).toContain("user alice");
    });

    test("has a password and no key of its own", async () => {
      const options = { user: "portal", recipient: "producer", symmetric: true };
      expect((await call(envelope(), { ...options, password: "secret" })).xml).toContain("user claimed");
      await expect(call(envelope(), { ...options, password: "wrong" })).rejects.toThrow("FailedAuthentication");
    });

    test("writes prefixes whose order depends on case", async () => {
      const xml = withToken(assertion())
        .replace(/\bsoap(?=[:=])/g, "SOAP-ENV")
        .replace("<w:getMarkup", '$& xmlns:Z="urn:b" xmlns:a="urn:ba" a:b="1" Z:z="2"');
      expect((await call(xml, { signer: "portal" })).xml).toContain("user alice");
    });

    test.each(["Body", "Assertion", "Timestamp"].map((part, omit) => [part, omit]))(
      "leaves the %s unsigned",
      async (part, omit) => {
        await expect(call(withToken(assertion()), { signer: "portal", omit })).rejects.toThrow(
          `does not cover the ${part}`,
        );
      },
    );
  });

  describe("as the producer", () => {
    let producer, answering, seen;
    async function answer(request, response) {
      const wire = await text(request);
      seen = { wire, ...(await wss4j("open", wire)) };
      const session = answering.symmetric && { key: seen.key, digest: seen.digest, confirm: seen.signatures };
      const reply = await wss4j("secure", writeResponse(2, "getMarkup", markup(UNTIDY)), {
        signer: "producer",
        ...session,
        ...answering,
      });
      response.setHeader("content-type", "text/xml; charset=utf-8").end(reply.xml);
    }
    beforeAll(async () => {
      const intercept = (request, response) =>
        request.method === "POST" &&
        answer(request, response).catch((error) => response.writeHead(500).end(void (seen = error)));
      producer = await scriptedProducer({ intercept });
    });

    async function render(wsSecurity, options) {
      answering = options;
      const usual = { signature: keys.portal, producerCertificate: keys.path("producer.pem") };
      const client = await WsrpClient.connect({
        wsdl: producer.wsdl,
        timeoutSeconds: 60,
        wsSecurity: { ...usual, ...wsSecurity },
      });
      const request = markupRequest({ navigationalContext: { opaqueValue: UNTIDY } });
      return (await client.getMarkup(request, { userName: "Zoë <&>" }).finally(() => client.close())).markupContext
        .itemString;
    }

    test.each(CASES)(
      "$profile, $keyReference, old: $old",
      async ({ profile, token, encrypts, symmetric, keyReference, old }) => {
        const settings = { profile, keyReference, algorithmSuite: old ? "Basic128" : undefined };
        expect(await render(settings, { recipient: encrypts && "portal", symmetric, keyReference, old })).toBe(UNTIDY);
        const parts = [
          "Body",
          "Timestamp",
          token === "username" ? "UsernameToken" : "Assertion",
          ...(symmetric ? ["Signature"] : []),
        ];
        expect(seen.signed.split(" ").sort()).toEqual(parts.sort());
        expect(seen.encrypted).toBe(encrypts ? (token === "username" ? "Body UsernameToken" : "Body") : undefined);
        expect(seen.xml).toContain("Zoë &lt;&amp;&gt;");
        expect(/sha256"|-gcm"/.test(seen.wire)).toBe(!old);
      },
    );

    test.each([
      [
        "is signed by another key",
        "saml11-signed",
        { signer: "portal" },
        /not trusted; see wsSecurity.producerCertificate/,
      ],
      ["has an unsigned Body", "saml11-signed", { omit: 0 }, /does not cover the Body/],
      ["uses SHA-1", "saml11-signed", { old: true }, /set wsSecurity.algorithmSuite to Basic128/],
      ["is not encrypted", "saml11-protected-wss10", {}, /it is not encrypted/],
      ["confirms nothing", "saml11-protected-wss11", { symmetric: true, confirm: "" }, /does not confirm/],
      ["confirms another request", "saml11-protected-wss11", { symmetric: true, confirm: "AAAA" }, /does not confirm/],
      [
        "brings a key of its own",
        "saml11-protected-wss11",
        { symmetric: true, key: undefined, signer: undefined, recipient: "portal" },
        /key of its request/,
      ],
      [
        "is signed only by its own key",
        "saml11-protected-wss10",
        { symmetric: true, key: undefined, signer: undefined, recipient: "portal" },
        /not signed by the key/,
      ],
    ])("a reply that %s is refused", async (_, profile, options, message) => {
      await expect(render({ profile }, options)).rejects.toMatchObject({
        kind: "unreadable",
        message: expect.stringMatching(message),
      });
    });
  });
});

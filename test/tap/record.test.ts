// The HAR file: what others make of it, and what is masked in it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import validate from "har-validator";
import { maskXml } from "../../consumer/tap/mask-xml.js";
import { Secrets } from "../../consumer/tap/secrets.js";
import { readRequest } from "../../src/protocol/codec.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { readEnvelope } from "../../src/protocol/soap/envelope.js";
import { escapePlainText } from "../../src/protocol/xml/escape.js";
import { WSSE } from "../../src/ws-security/names.js";
import { launchBrowser } from "../support/browser.js";
import { tempFolder } from "../support/folders.js";
import { describeWith } from "../support/needs.js";
import { schemaErrors } from "../support/oasis.js";
import { markup, raw, reset, scriptedProducer } from "../support/scripted-producer.js";
import { REGISTRATION, startTap } from "./setup.js";

const SECRET = {
  handle: "handle-7f3a",
  state: Buffer.from("state of the registration").toString("base64"),
  cookie: "0A1B2C3D4E5F6A7B",
  session: "session/9+x",
  clone: "clone-55e1",
  basic: "basic pässword",
  token: "p&ss<word>",
  ltpa: "bHRwYS10b2tlbg==",
  vendor: "vendor-ticket-1",
  gateway: "gateway-assertion",
  field: "typed-secret",
  property: "licence-key-1",
  query: "query-token-1",
};
const IMAGE = Buffer.from([0x89, 0x50, 0, 0xff, 0xfe]);
const MASK = /MASKED[0-9a-f]{10}/;
const registrationContext = {
  registrationHandle: SECRET.handle,
  registrationState: Buffer.from(SECRET.state, "base64"),
};
const HEADER =
  `<Security xmlns="${WSSE}"><UsernameToken><Username>bob</Username><Password>${escapePlainText(SECRET.token)}</Password></UsernameToken>` +
  `<BinarySecurityToken ValueType="LTPA">${SECRET.ltpa}</BinarySecurityToken></Security><v:Context xmlns:v="urn:vendor" key="${SECRET.vendor}"/>`;
const headers = {
  authorization: `Basic ${Buffer.from(`portal:${SECRET.basic}`).toString("base64")}`,
  "x-gateway": SECRET.gateway,
};

let producer, tap, text, entries;

beforeAll(async () => {
  const link = `http://p/a.png;jsessionid=${SECRET.cookie}`;
  producer = await scriptedProducer({
    http: (_, response) => response.setHeader("content-type", "image/png").end(IMAGE),
    handlers: {
      register: () => registrationContext,
      initCookie: (_, call) => (call.setCookie(`JSESSIONID=${SECRET.cookie}; Path=/; HttpOnly`), {}),
      getMarkup(request, call) {
        const html = `<p>Zoë's order</p><img src="${link}"><a href="#${encodeURIComponent(link)}${encodeURIComponent(SECRET.session)}">`;
        const xml = call.write(markup(html, {}, { sessionContext: { sessionID: SECRET.session, expires: 60 } }));
        return raw(gzipSync(xml), { "content-encoding": "gzip" })(request, call);
      },
      performBlockingInteraction: () => ({ updateResponse: { portletContext: { portletHandle: SECRET.clone } } }),
      releaseSessions() {
        throw new WsrpFault(
          "OperationFailed",
          `cannot: ${Object.values(SECRET)
            .filter((one) => !/vendor|gateway/.test(one))
            .join(" ")}`,
        );
      },
      deregister: reset,
    },
  });
  tap = await startTap(`${producer.wsdl}`);
  const options = { header: HEADER, headers: { ...headers, cookie: `lang=en; JSESSIONID=${SECRET.cookie}` } };
  const registrationProperties = [{ name: "licence", stringValue: SECRET.property }];
  const formParameters = [
    { name: "newPassword", value: SECRET.field },
    { name: "note", value: "a form value" },
  ];
  const inSession = { registrationContext, sessionID: SECRET.session };
  await tap.fetch(tap.wsdl);
  await tap.fetch(`/logo.png?access_token=${SECRET.query}&odd={|}`);
  await tap.call(
    "register",
    { registrationData: { ...REGISTRATION.registrationData, registrationProperties } },
    { headers },
  );
  await tap.call("initCookie", { registrationContext }, { headers });
  await tap.call("getMarkup", { registrationContext }, options);
  await tap.call(
    "performBlockingInteraction",
    { ...inSession, interactionParams: { portletStateChange: "cloneBeforeWrite", formParameters } },
    options,
  );
  const utf16 = { ...options, version: 1, edit: (xml) => Buffer.from(`\ufeff${xml}`, "utf16le") };
  await tap.call("getMarkup", { ...inSession, portlet: SECRET.clone }, utf16);
  await tap.call("releaseSessions", { registrationContext, sessionIDs: [SECRET.session] }, options);
  await tap.call("deregister", { registrationContext }, options).catch(() => {});
  text = await tap.record();
  entries = JSON.parse(text).log.entries;
});

test("is valid by the HAR schema, with a call that got no reply", async () => {
  await validate.har(JSON.parse(text));
  expect(entries.map(({ response }) => response.status)).toEqual([200, 200, 200, 200, 200, 200, 200, 500, 0]);
  for (const { time, timings } of entries) expect(timings.send + timings.wait + timings.receive).toBe(time);
});

test("holds no secret in any spelling, and nor does the report", async () => {
  const all = text + JSON.stringify(await tap.report());
  const spellings = Object.values(SECRET).flatMap((secret) => [
    secret,
    encodeURIComponent(secret),
    escapePlainText(secret),
  ]);
  expect([...spellings, headers.authorization.slice(6)].filter((secret) => all.includes(secret))).toEqual([]);
});

test("gives each secret one mask, wherever and in whichever version it stands", () => {
  const [, , register, init, first, action, second, release] = entries;
  const after = (name, xml) => new RegExp(`${name}(?:>|="?)(${MASK.source})`).exec(xml)[1];
  const asked = ({ request }) => request.postData.text;
  const answered = ({ response }) => response.content.text;
  const masks = [
    [after("registrationHandle", answered(register)), after("registrationHandle", asked(second))],
    [
      after("sessionID", answered(first)),
      after("sessionID", asked(action)),
      after("sessionID", asked(second)),
      after("sessionIDs", asked(release)),
    ],
    [init.response.cookies[0].value, first.request.cookies[1].value, after("jsessionid", answered(first))],
    [after("portletHandle", answered(action)), after("portletHandle", asked(second))],
  ];
  expect(masks.map((same) => new Set(same).size)).toEqual([1, 1, 1, 1]);
  expect(new Set(masks.flat()).size).toBe(4);
  for (const [mask] of masks) expect(answered(release)).toContain(mask);
});

test("keeps markup, form values, users and offered handles", async () => {
  for (const kept of ["Zoë's order", "a form value", ">bob<", ":portletHandle>a<", "Path=/; HttpOnly", "Basic MASKED"])
    expect(text).toContain(kept);
  expect((await tap.report()).calls[6]).toMatchObject({ portlet: "a (clone)", user: "bob", version: 1 });
});

test("masks a secret that travels as an attachment, and keeps the other attachments", async () => {
  const include = (id) => `><Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:${id}"/><`;
  const upload = { portletStateChange: "readOnly", uploadContexts: [{ mimeType: "image/png", uploadData: IMAGE }] };
  const type = 'multipart/related; boundary="b"';
  const parts = (xml) =>
    `--b\r\nContent-Type: application/xop+xml\r\n\r\n${xml.replace(`>${SECRET.state}<`, include("s%40x")).replace(`>${IMAGE.toString("base64")}<`, include("u"))}` +
    `\r\n--b\r\nContent-ID: <s@x>\r\n\r\n${registrationContext.registrationState}\r\n--b\r\nContent-ID: <u>\r\n\r\n${IMAGE.toString("latin1")}\r\n--b--`;
  const send = async (cut) => {
    const options = {
      headers: { "content-type": type },
      edit: (xml) => Buffer.from(parts(xml).slice(0, cut), "latin1"),
    };
    await tap
      .call("performBlockingInteraction", { registrationContext, interactionParams: upload }, options)
      .catch(() => {});
    return JSON.parse(await tap.record()).log.entries.at(-1).request.postData;
  };
  const request = readRequest(
    2,
    "performBlockingInteraction",
    readEnvelope(Buffer.from((await send()).text, "base64"), type),
  );
  expect(entries[2].response.content.text).toContain(
    `registrationState>${request.registrationContext.registrationState}<`,
  );
  expect(request.interactionParams.uploadContexts[0].uploadData).toEqual(IMAGE);
  expect(await send(-5)).toMatchObject({
    text: expect.stringMatching(/^<soap:Envelope.*MASKED.*Envelope>$/),
    comment: expect.stringContaining("only the envelope"),
  });
});

test("masks a secret that holds half of a surrogate pair", () => {
  const masked = maskXml(
    "<a><registrationHandle>first-half-&#xD83D;</registrationHandle></a>",
    new Secrets(),
    () => false,
  );
  expect(masked.text).toMatch(/^<a><registrationHandle>MASKED\w+<\//);
});

test("masks a message wherever it is cut off, and however the secret is written", () => {
  const secret = fc.stringMatching(/^[G-J<>&"' \]]{1,12}$/).filter((one) => /[G-J]/.test(one) && !one.includes("]]>"));
  const forms = fc.constantFrom(
    (one) => `<w:sessionID>${escapePlainText(one)}</w:sessionID>`,
    (one) => `<registrationHandle a='>'><![CDATA[${one}]]></registrationHandle>`,
    (one) =>
      `<formParameters name='PWD'><value><!-- </formParameters> -->${escapePlainText(one)}</value></formParameters>`,
    (one) => `<s:Header><x><s:Header></s:Header>${escapePlainText(one)}</x></s:Header>`,
  );
  const check = (one, form, cut) => {
    const masked = maskXml(`<a>${form(one)}</a>`.slice(0, cut), new Secrets(), () => false).text;
    expect(masked.replace(/<(\/?)(w:sessionI|registrationH|s:H)/g, "")).not.toMatch(/[G-J]/);
  };
  fc.assert(fc.property(secret, forms, fc.nat(120), check), { numRuns: 500 });
});

describeWith(["reference"], "a masked message", () => {
  test("still fits the OASIS schema", async () => {
    const messages = entries
      .slice(2, 7)
      .flatMap(({ request, response }) => [request.postData.text, response.content.text]);
    expect(await schemaErrors(messages)).toEqual([]);
  });
});

describeWith(["chromium"], "a browser", () => {
  test("replays the record with the producer gone", async () => {
    const file = join(tempFolder(), "calls.har");
    writeFileSync(file, text);
    await producer.stop();
    const page = await (await launchBrowser()).newPage();
    await page.routeFromHAR(file, { notFound: "abort" });
    await page.route(`${producer.url}/`, (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(producer.url);
    const replayed = await page.evaluate(
      async ([image, call]) => [
        [...new Uint8Array(await (await fetch(image.url)).arrayBuffer())],
        await (await fetch(call.url, { method: "POST", body: call.postData.text })).text(),
      ],
      [entries[1].request, entries[4].request],
    );
    expect(replayed).toEqual([[...IMAGE], expect.stringContaining("Zoë's order")]);
  });
});

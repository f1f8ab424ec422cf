// The tap between stacks that we did not write.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import validate from "har-validator";
import { writeResponse } from "../../src/protocol/codec.js";
import { codesOf } from "../probe/run.js";
import { onCleanup } from "../support/cleanup.js";
import { startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { QUICK_JVM } from "../support/jaxws.js";
import { describeWith, findPythonWithZeep } from "../support/needs.js";
import { markup } from "../support/scripted-producer.js";
import { startTap } from "../tap/setup.js";
import { makeKeys } from "../ws-security/keys.js";
import { askWss4j, wss4jArguments } from "../ws-security/peers/wss4j.js";
import { assertion, envelope, withToken } from "../ws-security/setup.js";
import { compileAxisClient } from "./clients/axis.js";
import { clientFile, COMPILING_MS, runClient } from "./clients/journey.js";
import { START_LIMIT_MS, startJaxWsProducer, startPhpProducer } from "./producers/start.js";

const soapCalls = ({ calls }) => calls.filter(({ version }) => version);
const outcomes = (report) => soapCalls(report).map(({ operation, outcome }) => `${operation} ${outcome}`);

describeWith(["zeep", "xmlsec", "jaxws", "reference"], "wsrp tap from zeep to a producer on JAX-WS", () => {
  let producer, keys;
  beforeAll(async () => {
    keys = await makeKeys("zeep");
    producer = await startJaxWsProducer(keys.path("zeep.pem"));
  }, START_LIMIT_MS);

  test(
    "passes a signed journey, with MTOM replies, and records it",
    async () => {
      const file = join(tempFolder(), "calls.har");
      const run = await startWsrp(["tap", producer.wsdl, "--json", "--record", file], { printsTo: "stderr" });
      const wsdl = /consumer: (\S+)/.exec(run.stderr)[1];
      const seen = await runClient(findPythonWithZeep(), [
        clientFile("zeep_notes.py"),
        wsdl,
        keys.path("zeep.key"),
        keys.path("zeep.pem"),
      ]);
      expect(seen).toMatchObject({
        after: expect.stringContaining("note=Zoë &amp; 😀 actions=1"),
        resource: "file a b",
      });
      const code = await run.stop("SIGINT");
      const report = JSON.parse(run.stdout);
      expect([code, report.findings]).toMatchObject([
        0,
        [{ code: "security-profile", message: expect.stringMatching(/username-signed; the WSDL asks for none/) }],
      ]);
      const journey =
        "register getServiceDescription initCookie getMarkup performBlockingInteraction getMarkup getResource deregister";
      expect(outcomes(report)).toEqual(journey.split(" ").map((operation) => `${operation} ok`));
      expect(soapCalls(report)[3]).toMatchObject({ version: 2, portlet: "notes", user: "zoe" });
      const record = readFileSync(file, "utf8");
      await validate.har(JSON.parse(record));
      expect(record).toMatch(/multipart\/related.*actions=1/s);
      expect(seen.secrets.filter((secret) => (record + run.stdout + run.stderr).includes(secret))).toEqual([]);
    },
    START_LIMIT_MS,
  );

  test("names the fault of a call that is not signed, which shows that the signature was checked", async () => {
    const tap = await startTap(producer.wsdl);
    await tap.call("getServiceDescription", {}, { path: "/ServiceDescription" });
    expect((await tap.report()).findings).toMatchObject([
      { code: "fault", message: expect.stringContaining("no valid signature") },
    ]);
  });
});

describeWith(["axis", "php", "reference"], "wsrp tap from Axis 1.4 to a producer on PHP", () => {
  test(
    "passes the journey of a client that was generated through it, and finds that Axis keeps no cookies unless told to",
    async () => {
      const tap = await startTap((await startPhpProducer()).wsdl);
      const run = await compileAxisClient(tap.wsdl, "AxisNotes.java");
      const documents = tap.exchanges.length;

      expect(await run("AxisNotes", true)).toBe("note=milk actions=1");
      const sound = await tap.report(documents + 6);
      const journey = "register getServiceDescription initCookie getMarkup performBlockingInteraction getMarkup";
      expect([outcomes(sound), sound.findings]).toEqual([journey.split(" ").map((operation) => `${operation} ok`), []]);

      expect(await run("AxisNotes", false)).toBe("unknown cookies");
      const report = await tap.report(documents + 10);
      expect(outcomes(report).at(-1)).toBe("getMarkup fault InvalidCookie");
      expect(codesOf(report)).toEqual(["error cookie-not-returned", "warning fault"]);
    },
    COMPILING_MS,
  );
});

describeWith(["wss4j"], "wsrp tap with WSS4J at both ends", () => {
  let url;
  beforeAll(async () => {
    const { folder } = await makeKeys("portal", "producer");
    const child = spawn("java", [...QUICK_JVM, ...(await wss4jArguments(folder))], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    onCleanup(() => child.kill("SIGKILL"));
    url = String((await once(child.stdout, "data"))[0]).trim();
    await askWss4j(url, "reply", writeResponse(2, "getMarkup", markup("a\r\nb é 😀")));
  }, START_LIMIT_MS);

  test.each([
    ["the profile username-signed", { user: "alice", password: "a password" }],
    ["the profile saml20-signed", {}],
    ["the profile saml20-protected-wss10", { recipient: "producer" }],
    [
      "an encrypted token in a message that is protected-wss11",
      { user: "alice", recipient: "producer", symmetric: true },
    ],
    ["the profile saml20-protected-wss11", { recipient: "producer", symmetric: true }],
    [
      "a saml20 token in a message that is protected",
      { recipient: "producer", symmetric: true, encryptSignature: true },
    ],
  ])("names %s, and both signatures hold", async (profile, options) => {
    const tap = await startTap(`${url}/wsdl`);
    const { xml } = await askWss4j(url, "secure", options.user ? envelope() : withToken(assertion("saml20")), {
      signer: "portal",
      ...options,
    });
    const reply = await tap.call("getMarkup", {}, { path: "/answer?signer=producer", edit: () => xml });
    expect([reply.status, (await askWss4j(url, "open", reply.bytes)).xml]).toEqual([200, expect.stringContaining("é")]);
    const report = await tap.report();
    expect([outcomes(report), report.sound]).toEqual([["getMarkup ok"], true]);
    expect(report.findings.find(({ code }) => code === "security-profile").message).toContain(`sends ${profile};`);
    expect(await tap.record()).not.toContain("a password");
  });
});

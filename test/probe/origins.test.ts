import { scriptedProducer } from "../support/scripted-producer.js";
import { expectOnly, runProbe } from "./run.js";

/** A producer whose WSDL `change` has pointed at another, which counts its connections. */
async function pair(change) {
  const [producer, other] = [await scriptedProducer(), await scriptedProducer()];
  other.connections = 0;
  other.server.on("connection", () => other.connections++);
  const text = change?.(producer, other);
  if (text) producer.wsdlText = () => text;
  return { producer, other };
}

test("ports on another origin are tried on the WSDL's own, unless the probe may follow or was given them", async () => {
  const { producer, other } = await pair((one, two) => one.wsdlText(two.url));
  const report = await runProbe(producer);
  expectOnly(report, "error address-differs", /another port number.*endpoints.origin.*--follow/);
  expect([other.connections, report.versions[0].portlets.length]).toEqual([0, 3]);
  expectOnly(await runProbe(producer, {}, { follow: true }), "warning address-differs", other.url);
  expect(other.callsTo("getMarkup")).toHaveLength(9);
  expect((await runProbe(producer, { endpoints: { origin: other.url } })).findings).toEqual([]);
});

test.each([
  ["scheme", (url) => url.replace("http", "https")],
  ["host", (url) => url.replace("127.0.0.1", "localhost")],
])("addresses with another %s", async (part, change) => {
  const { producer } = await pair((one) => one.wsdlText(change(one.url)));
  expectOnly(await runProbe(producer), "error address-differs", `another ${part}`);
});

test("imports from another origin are loaded only if the probe may follow", async () => {
  const { producer, other } = await pair((one, two) =>
    one.wsdlText().replace(`${one.url}/standard`, `${two.url}/standard`),
  );
  expectOnly(await runProbe(producer), "note import-not-followed", /--follow/);
  expect(other.connections).toBe(0);
  const followed = await runProbe(producer, {}, { follow: true });
  expect([followed.findings, followed.imports.length]).toEqual([[], 4]);
});

test("a redirect to another origin is not followed", async () => {
  const { producer, other } = await pair();
  producer.intercept = (_, response) => response.writeHead(302, { location: other.wsdl }).end();
  expectOnly(await runProbe(producer), "error wsdl-elsewhere", other.url);
  expect(other.connections).toBe(0);
});

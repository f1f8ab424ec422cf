import { startProducer } from "../../producer/service.js";
import { producerSettings } from "../../producer/settings.js";
import { noMetrics } from "../../src/observe/metrics.js";
import { runWsrp, startWsrp } from "../support/cli.js";
import { tempFolder } from "../support/folders.js";
import { recordingLog } from "../support/logs.js";
import { tempStore } from "../support/stores.js";
import { Consumer, faultOf, LAB } from "./lab.js";

test("wsrp registrations lists, creates and removes, while the producer runs", async () => {
  const data = tempFolder();
  const { url } = await startWsrp(["producer", LAB, "--data", data]);
  const registrations = async (...args) => (await runWsrp(["registrations", ...args, "--data", data])).stdout;
  await (await new Consumer(url).register({ consumerName: "In\u009b band" })).clone();
  const registrationHandle = (
    await registrations("create", "Intranet", "--application", "lab", "--property", "site=a=b")
  ).trim();
  const consumer = new Consumer(url, { service: "/lab", registrationContext: { registrationHandle } });
  expect(await consumer.window("lab.Greeter").text()).toContain("Hello");
  expect(JSON.parse(await registrations("list", "--json"))).toMatchObject([
    { outOfBand: false, clones: 1 },
    {
      handle: registrationHandle,
      name: "Intranet",
      application: "lab",
      properties: { site: "a=b" },
      outOfBand: true,
      clones: 0,
    },
  ]);
  expect(await registrations("list")).toMatch(/In\ufffd band +any +any +[\d-]+ +never +1\n/);
  await registrations("remove", registrationHandle);
  expect(await faultOf(consumer.window("lab.Greeter").render())).toBe("InvalidRegistration");
  expect(await runWsrp(["registrations", "remove", registrationHandle, "--data", data])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no registration with that handle"),
  });
});

test.each([
  [["list"], "there is no store in"],
  [["create", "a", "--account", "b"], 'no "b" under authentication.consumers'],
  [["create", "a", "--property", "b"], "expected name=value"],
])("wsrp registrations %j says: %s", async (args, cause) => {
  expect(await runWsrp(["registrations", ...args])).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
});

test.each([
  [false, [], true],
  [true, [], false],
  [false, [{ name: "a", password: "b" }], false],
])("loopback only: %s, consumers: %j, a warning: %s", async (loopbackOnly, consumers, warns) => {
  const { log, text } = recordingLog();
  const host = { store: await tempStore(), log, metrics: noMetrics, baseFolder: ".", trustProxy: false };
  const service = await startProducer(producerSettings.parse({ authentication: { consumers } }), host);
  expect(await service.listening({ url: "http://127.0.0.1:1", loopbackOnly })).toContain(
    "WSDL: http://127.0.0.1:1/portlets?WSDL",
  );
  await service.close();
  expect(text().includes("no authentication")).toBe(warns);
});

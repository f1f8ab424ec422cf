import { join } from "node:path";
import { tempFolder } from "../support/folders.js";
import { CONSUMER, faultOf, startLab } from "./lab.js";

const answers = (values) => ({
  registrationProperties: Object.entries(values).map(([name, stringValue]) => ({ name, stringValue })),
});
const properties = [
  { name: "{urn:shop}licence", label: "Licence key" },
  { name: "site", required: false },
];
const check = ({ properties }) => (properties["{urn:shop}licence"] === "A-1" ? undefined : "unknown licence");

describe.each([1, 2])("registration in %d.0", (version) => {
  test("is open by default; two of one name are separate, and deregistering ends one", async () => {
    const lab = await startLab();
    expect(await lab.consumer({ version }).window("lab.Greeter").text()).toContain("Hello World");
    const [a, b] = [await lab.registered({ version }), await lab.registered({ version })];
    expect(a.registrationContext.registrationHandle).toMatch(/^registration-[0-9a-f]{32}$/);
    await a.call("deregister");
    expect([await faultOf(a.clone()), await faultOf(b.clone())]).toEqual(["InvalidRegistration", "no fault"]);
    expect(await faultOf(a.call("deregister"))).toBe("InvalidRegistration");
  });

  test("when required, asks for properties and has the operator's function check them", async () => {
    const lab = await startLab({ registration: { mode: "required", properties, check } });
    const consumer = lab.consumer({ version });
    const before = await consumer.call("getServiceDescription");
    expect([before.requiresRegistration, before.offeredPortlets]).toEqual([true, undefined]);
    const [licence] = before.registrationPropertyDescription.propertyDescriptions;
    expect(licence.label.value).toBe("Licence key");
    expect(await faultOf(consumer.window().render())).toBe("InvalidRegistration");
    await expect(consumer.register(answers({ [licence.name]: " " }))).rejects.toMatchObject({
      fault: "MissingParameters",
      message: expect.stringContaining("licence"),
    });
    await expect(consumer.register(answers({ [licence.name]: "B" }))).rejects.toMatchObject({
      fault: "OperationFailed",
      message: expect.stringContaining("unknown licence"),
    });
    await consumer.register(answers({ [licence.name]: "A-1" }));
    expect((await consumer.call("getServiceDescription")).offeredPortlets.length).toBeGreaterThan(0);
    const modify = (value) =>
      consumer.call("modifyRegistration", { registrationData: { ...CONSUMER, ...answers({ licence: value }) } });
    expect([await faultOf(modify("B")), await faultOf(modify("A-1"))]).toEqual(["OperationFailed", "no fault"]);
  });

  test("must be modified once what is asked has changed, and keeps its clones", async () => {
    const data = tempFolder();
    const first = await startLab({ data });
    const consumer = await first.registered({ version });
    const clone = await consumer.clone();
    await first.stop();
    consumer.url = (await startLab({ data, registration: { properties } })).url;
    expect(await faultOf(consumer.get(clone))).toBe(version === 2 ? "ModifyRegistrationRequired" : "OperationFailed");
    await consumer.call("modifyRegistration", { registrationData: { ...CONSUMER, ...answers({ licence: "x" }) } });
    expect(await consumer.get(clone)).toBe("blue");
  });

  test("out of band has no port, and works with the operator's handle", async () => {
    const lab = await startLab({ registration: { mode: "out-of-band" } });
    expect(await (await fetch(`${lab.url}/portlets/wsrp${version}?WSDL`)).text()).not.toContain("Registration");
    await expect(lab.registered({ version })).rejects.toThrow("ask this producer's operator");
    const registrationHandle = await lab.producer.createRegistration({
      name: "Intranet",
      properties: { site: "Leeds" },
    });
    const consumer = lab.consumer({ version, registrationContext: { registrationHandle } });
    await consumer.call("modifyRegistration", { registrationData: { ...CONSUMER, ...answers({ site: "York" }) } });
    globalThis.labScript = (request, response) => response.write(request.getPortalContext().getProperty("site"));
    expect(await consumer.window().text()).toBe("Leeds");
  });
});

test("the check may be a module, and one that throws tells the consumer nothing", async () => {
  const folder = tempFolder({
    "check.mjs": 'export default () => { throw new Error("LDAP password is x"); };',
    "none.mjs": "",
  });
  const lab = await startLab({ registration: { check: join(folder, "check.mjs") } });
  await expect(lab.registered()).rejects.toThrow(/^the producer failed; its log has the cause under \w+$/);
  expect(lab.logged.text()).toContain("LDAP");
  await expect(startLab({ registration: { check: join(folder, "none.mjs") } })).rejects.toThrow(
    "must export a default function",
  );
});

test("a wrong option is named", async () => {
  await expect(startLab({ registration: { mod: "open" } })).rejects.toThrow(
    "createProducer: registration.mod: unknown key; did you mean mode?",
  );
  await expect(startLab({ authentication: { consumers: [{ name: "a" }] } })).rejects.toThrow("expected a password");
});

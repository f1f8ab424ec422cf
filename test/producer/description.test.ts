import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { faultOf, plainApplication, SCRIPTED, startLab, LAB } from "./lab.js";

let lab;
beforeAll(async () => (lab = await startLab({ applications: [LAB, plainApplication("other")] })));

const describeService = (request, settings) => lab.consumer(settings).call("getServiceDescription", request);
const handles = ({ offeredPortlets = [] }) => offeredPortlets.map((portlet) => portlet.portletHandle);

test("describes portlets, events, public parameters, custom modes and options", async () => {
  const service = await describeService({ desiredLocales: ["en"] });
  const portlet = (name) => service.offeredPortlets.find(({ portletHandle }) => portletHandle === `lab.${name}`);
  expect(service).toMatchObject({
    requiresRegistration: false,
    requiresInitCookie: "none",
    supportedOptions: ["wsrp:events", "wsrp:leasing", "wsrp:copyPortlets", "wsrp:import", "wsrp:export"],
    userCategoryDescriptions: [{ itemName: "manager" }],
    customModeDescriptions: [
      { itemName: "urn:javax:portlet:mode:custom:edit_defaults", description: { value: "Shared settings" } },
    ],
    customWindowStateDescriptions: [{ itemName: "urn:javax:portlet:state:custom:half" }],
    eventDescriptions: [
      { name: "{urn:lab}count", aliases: ["{urn:other}tally"], type: "{http://www.w3.org/2001/XMLSchema}long" },
      { name: "{urn:lab}order" },
    ],
  });
  expect(portlet("Scripted")).toMatchObject({
    groupID: "lab",
    title: { value: "Scripted <b>" },
    keywords: [{ value: "one" }, { value: "two" }],
    markupTypes: [{ mimeType: "text/html", modes: ["wsrp:view", "wsrp:edit", "wsrp:help"], locales: ["en", "de"] }],
    userCategories: ["manager"],
    userProfileItems: ["name/given", "name/nickname", "businessInfo/telecom/mobile/number", "bdate"],
    usesMethodGet: false,
  });
  expect(portlet("Wired")).toMatchObject({
    handledEvents: ["{urn:lab}count", "{urn:lab}order"],
    navigationalPublicValueDescriptions: [{ identifier: "city", names: ["{urn:lab}city"] }],
  });
  expect([portlet("Hasty").usesMethodGet, portlet("Secure").onlySecure]).toEqual([true, true]);
});

test.each([
  [["fr", "de_AT"], "de", []],
  [["sv", "de"], "sv", ["de"]],
  [["English"], "en", ["de", "sv"]],
  [undefined, "en", ["de", "sv"]],
])("for %j, texts are in %s, with %j in the resource list", async (desiredLocales, lang, others) => {
  const { offeredPortlets, resourceList } = await describeService({ desiredLocales, portletHandles: [SCRIPTED] });
  const [{ description }] = offeredPortlets;
  expect([offeredPortlets.length, description.lang]).toEqual([1, lang]);
  const resource = resourceList?.resources.find(({ resourceName }) => resourceName === description.resourceName);
  expect(resource?.values.map((value) => value.lang) ?? []).toEqual(others);
});

test("1.0 is not offered portlets that need 2.0", async () => {
  expect(handles(await describeService({}, { version: 1 }))).toEqual([
    "lab.Greeter",
    SCRIPTED,
    "lab.Secure",
    "lab.Hasty",
    "other.P0",
  ]);
  expect(await faultOf(lab.consumer({ version: 1 }).window("lab.Wired").render())).toBe("InvalidHandle");
});

test.each([1, 2])("a clone is described under its own handle (%d.0)", async (version) => {
  const consumer = await lab.registered({ version });
  const portletHandle = await consumer.clone();
  const { portletDescription } = await consumer.call("getPortletDescription", {
    portletContext: { portletHandle },
    desiredLocales: ["de"],
  });
  expect(portletDescription).toMatchObject({ portletHandle, description: { value: "Tut, was man ihm sagt" } });
});

test("an application's own service offers it alone, and its registrations are good only there", async () => {
  const consumer = await lab.registered({ service: "/other" });
  expect(handles(await consumer.call("getServiceDescription"))).toEqual(["other.P0"]);
  expect(await consumer.window("other.P0").text()).toBe("P0");
  expect(await faultOf(consumer.window().render())).toBe("InvalidHandle");
  for (const service of ["", "/lab"])
    expect(await faultOf(consumer.with({ service }).window().render())).toBe("InvalidRegistration");
});

test("a thousand portlets deployed while it runs are offered and render", async () => {
  expect(await lab.producer.deploy(plainApplication("many", 1000))).toBe("many");
  expect(handles(await describeService({}, { service: "/many" }))).toHaveLength(1000);
  expect(await lab.consumer().window("many.P999").text()).toBe("P999");
});

describe("what GateIn cannot take", () => {
  const supports = (type, mode) =>
    `<supports><mime-type>${type}</mime-type><portlet-mode>${mode}</portlet-mode></supports>`;
  const portlet = (name, more) =>
    `<portlet><portlet-name>${name}</portlet-name><portlet-class>WEB-INF/p.js</portlet-class>${more}</portlet>`;
  let odd;
  beforeAll(async () => {
    const folder = plainApplication("odd");
    writeFileSync(
      join(folder, "WEB-INF/portlet.xml"),
      `<portlet-app version="2.0">${portlet("Any", supports("*/*", "edit"))}${portlet("Text", supports("text/*", "help"))}
      ${portlet("Mixed", supports("text/html", "edit") + supports("text/xml", "view") + supports("*", "help"))}
      ${portlet("Latin", `${supports("text/html", "view")}<supported-locale>es_419</supported-locale><supported-locale>pt_BR</supported-locale>`)}
      </portlet-app>`,
    );
    odd = await startLab({ applications: [folder], strict: true });
  });

  test("a wildcard is offered as a concrete type, with the modes of all that cover it", async () => {
    const { offeredPortlets } = await odd.consumer().call("getServiceDescription");
    const types = offeredPortlets.map(({ markupTypes }) =>
      markupTypes.map((t) => `${t.mimeType} ${t.modes.join(" ")}`),
    );
    expect(types.slice(0, 3)).toEqual([
      ["text/html wsrp:view wsrp:edit"],
      ["text/html wsrp:view wsrp:help"],
      ["text/html wsrp:view wsrp:edit wsrp:help", "text/xml wsrp:view wsrp:help"],
    ]);
  });

  test("a locale such as es-419 is warned of, and deployed even in strict mode", () => {
    const warnings = odd.logged.entries.filter(({ level }) => level === "warn");
    expect(warnings.map(({ msg }) => msg)).toEqual([expect.stringMatching(/Latin has the locale es-419\. GateIn/)]);
  });
});

import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describeFolder, describeLoneDescriptor } from "../../src/container/application/describe.js";
import { DeploymentError } from "../../src/container/errors.js";
import { describeWith, referencePath } from "../support/needs.js";
import { createHost, descriptorOf, filesOf, folderOf, hostOf, viewOf } from "./applications.js";

const read = (descriptor, files = {}) =>
  describeFolder("app", folderOf({ "WEB-INF/portlet.xml": descriptor, ...files }), 1e6);

const CLEAN = `<?xml version="1.0" encoding="UTF-8"?>
<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" version="2.0">
  <portlet>
    <description xml:lang="fr">Météo</description>
    <portlet-name>Weather</portlet-name>
    <portlet-class>a.Weather</portlet-class>
    <expiration-cache>-1</expiration-cache>
    <supports><mime-type>text/html</mime-type><portlet-mode>view</portlet-mode><portlet-mode>edit</portlet-mode></supports>
    <supported-locale>pt-BR</supported-locale>
    <portlet-info><title>Café weather</title></portlet-info>
    <portlet-preferences><preference><name>city</name><value>Oslo</value><read-only>true</read-only></preference></portlet-preferences>
    <supported-processing-event><name>moved</name></supported-processing-event>
  </portlet>
  <default-namespace>urn:a</default-namespace>
</portlet-app>`;

test("a clean descriptor", () => {
  expect(read(CLEAN).definition).toMatchObject({
    warnings: [],
    portlets: [
      {
        handle: "app.Weather",
        title: { "": "Café weather" },
        description: { fr: "Météo" },
        locales: ["pt-BR"],
        cache: { expires: -1, shared: false },
        supports: [{ mimeType: "text/html", modes: ["view", "edit"] }],
        preferences: [{ name: "city", values: ["Oslo"], readOnly: true }],
        processingEvents: ["{urn:a}moved"],
        needsVersion2: true,
      },
    ],
  });
});

test.each([
  ["a BOM", `\ufeff${CLEAN}`],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["UTF-16BE with no BOM", Buffer.from(CLEAN, "utf16le").swap16()],
  ["Latin-1", Buffer.from(CLEAN.replace("UTF-8", "ISO-8859-1"), "latin1")],
  ["Latin-1 labelled UTF-8", Buffer.from(CLEAN, "latin1")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["blank lines first", `\n\n${CLEAN}`],
  ["padded and wrapped values", CLEAN.replace(/>([^<\n]+)</g, ">\n\t $1\n  <").replace("Café ", "Café\n   ")],
  ["upper case", CLEAN.replace(/>(view|edit|true|text\/html)</g, (text) => text.toUpperCase())],
  ["a Java locale", CLEAN.replace("pt-BR", "pt_br")],
  ["no namespace", CLEAN.replace(/ xmlns="[^"]*"/, "")],
  ["a misspelt namespace", CLEAN.replace("java.sun.com", "java.sun")],
  ["a prefix", CLEAN.replace(/<(\/?)(?=\w)/g, "<$1p:").replace("xmlns=", "xmlns:p=")],
  ["CDATA and comments", CLEAN.replace("Oslo", "<![CDATA[Os]]><!-- x -->lo")],
  [
    "elements out of order",
    CLEAN.split("\n")
      .map((_, i, all) => all[i >= 3 && i <= 11 ? 14 - i : i])
      .join("\n"),
  ],
])("with %s it reads the same", (_, variant) => {
  expect(read(variant).definition).toEqual(read(CLEAN).definition);
});

test.each([
  ["</portlet-info>", "</portlet-inf>", "10: not well-formed XML"],
  ["Café", "&nbsp;", "10: not well-formed XML"],
  ["<portlet-name>Weather</portlet-name>", "", "3: <portlet> needs a <portlet-name>"],
  ["<portlet-class>a.Weather</portlet-class>", "", '3: "Weather" needs a <portlet-class>'],
  ["-1", "soon", '7: <expiration-cache> must be a whole number, not "soon"'],
  [">true<", ">maybe<", "11: <read-only> must be true or false"],
  ["text/html", "html", '8: "html" is not a media type'],
  ["<name>moved</name>", "<qname>z:moved</qname>", '12: the prefix of "z:moved" needs an xmlns:z attribute'],
  [
    "</portlet>",
    "<supported-public-render-parameter>p</supported-public-render-parameter></portlet>",
    "13: no <public-render-parameter>",
  ],
  [
    "</portlet>",
    "</portlet><portlet\n><portlet-name>Weather</portlet-name><portlet-class>B</portlet-class></portlet>",
    '13: <portlet> "Weather" is already declared on line 3',
  ],
  [
    "</portlet>",
    "</portlet><filter-mapping><filter-name>F</filter-name></filter-mapping>",
    '13: no <filter> is named "F"',
  ],
  [/portlet-app\b(?!_)/g, "web-app", "2: expected <portlet-app>"],
  ["Oslo", `${"<a>".repeat(99)}${"</a>".repeat(99)}`, "11: elements are nested more than 64 deep"],
])("an error names file and line: %s", (from, to, message) => {
  expect(() => read(CLEAN.replace(from, to))).toThrow(`WEB-INF/portlet.xml:${message}`);
});

test("one stray byte in UTF-8 is an error, and not a reason to garble the rest", () => {
  const [before, after] = CLEAN.split("Oslo");
  expect(() => read(Buffer.concat([Buffer.from(before), Buffer.from([0xe9]), Buffer.from(after)]))).toThrow(
    "portlet.xml:11: line 11 is not valid UTF-8",
  );
});

test("an entity of the DOCTYPE is never expanded", () => {
  const doctype = '<!DOCTYPE portlet-app [<!ENTITY e SYSTEM "web.xml">]><portlet-app ';
  expect(() => read(CLEAN.replace("<portlet-app ", doctype).replace("Oslo", "&e;"))).toThrow("undefined entity");
});

test("what is ignored gets a warning, which strict mode refuses", async () => {
  const files = filesOf("", { portlet: "<dependency/>\n<colour/>" });
  const { warnings } = await createHost().container.deploy(folderOf(files));
  expect(warnings).toEqual([
    "WEB-INF/portlet.xml:4: <dependency> belongs to Portlet 3.0 and is ignored",
    "WEB-INF/portlet.xml:5: <colour> is not known in <portlet> and is ignored",
  ]);
  await expect(createHost({ strict: true }).container.deploy(folderOf(files))).rejects.toThrow(/<colour>.*strict/s);
});

test("runtime options and security constraints", () => {
  const option = (name, value) =>
    `<container-runtime-option><name>wsrp.${name}</name><value>${value}</value></container-runtime-option>`;
  const app = `${option("timeoutSeconds", 9)}${option("usesMethodGet", true)}<security-constraint><portlet-collection><portlet-name>P</portlet-name></portlet-collection>
    <user-data-constraint><transport-guarantee>confidential</transport-guarantee></user-data-constraint></security-constraint>`;
  expect(
    read(descriptorOf({ app, portlet: option("timeoutSeconds", 1.5) + option("timeoutMessage", "Late") })).definition
      .portlets[0],
  ).toMatchObject({
    renderTimeout: { seconds: 1.5, message: "Late" },
    usesMethodGet: true,
    onlySecure: true,
  });
  expect(() => read(descriptorOf({ app: option("timeoutSeconds", "2s") }))).toThrow("must be a number of seconds");
});

test("one class backs two portlets, each with its parameters, beside those of web.xml", async () => {
  const host = await hostOf(
    `init() { this.own = this.getInitParameter("a"); } ${viewOf('[this.own, this.getPortletContext().getInitParameter("c")]')}`,
    {
      app: "<portlet><portlet-name>Q</portlet-name><portlet-class>P</portlet-class><init-param><name>a</name><value>q</value></init-param></portlet>",
      files: {
        "WEB-INF/web.xml": `<!DOCTYPE web-app SYSTEM "absent.dtd"><web-app><context-param><param-name>c</param-name><param-value>1</param-value></context-param>
        <security-role><role-name>staff</role-name></security-role><session-config><session-timeout>5</session-timeout></session-config></web-app>`,
      },
    },
  );
  expect([await host.json(), await host.json({ portlet: "app.Q" })]).toEqual([
    [null, "1"],
    ["q", "1"],
  ]);
  expect(host.container.catalog.applications.get("app")).toMatchObject({
    roles: [{ name: "staff" }],
    sessionTimeoutSeconds: 300,
  });
});

test("IBM's descriptor: concrete portlets over an abstract one, whose class is in web.xml", () => {
  const concrete = (
    name,
  ) => `<concrete-portlet href="#p1"><portlet-name>${name}</portlet-name><default-locale>en</default-locale>
    <language locale="de"><title>${name} de</title></language><language locale="en"><title>${name} en</title><title-short/></language>
    <config-param><param-name>k</param-name><param-value>${name}</param-value></config-param></concrete-portlet>`;
  const { definition, descriptor } = read(
    `<!DOCTYPE portlet-app-def PUBLIC "-//IBM//DTD Portlet Application 1.1//EN" "portlet_1.1.dtd"><portlet-app-def>
      <portlet-app><portlet-app-name>App</portlet-app-name><portlet id="p1" href="WEB-INF/web.xml#s2"><portlet-name>Base</portlet-name>
        <cache><expires>30</expires><shared>YES</shared></cache><allows><maximized/></allows>
        <supports><markup name="html"><view/><configure/></markup></supports></portlet></portlet-app>
      <concrete-portlet-app>${concrete("A")}${concrete("B")}</concrete-portlet-app></portlet-app-def>`,
    {
      "WEB-INF/web.xml": `<web-app>${[1, 2].map((n) => `<servlet id="s${n}"><servlet-class>a.C${n}</servlet-class></servlet>`).join("")}</web-app>`,
    },
  );
  expect(definition.warnings).toEqual([]);
  expect(definition.portlets[1]).toMatchObject({
    name: "B",
    title: { "": "B en", en: "B en", de: "B de" },
    cache: { expires: 30, shared: true },
    supports: [{ modes: ["view", "config"], windowStates: ["normal", "maximized"] }],
  });
  expect(descriptor.portlets.map((p) => [p.portletClass.name, p.initParameters.get("k")])).toEqual([
    ["a.C2", "A"],
    ["a.C2", "B"],
  ]);
});

test("a damaged descriptor gives a result or a DeploymentError with a line", () => {
  const position = fc.nat(CLEAN.length);
  fc.assert(
    fc.property(position, fc.nat(40), position, fc.nat(40), (at, cut, from, length) => {
      try {
        read(CLEAN.slice(0, at) + CLEAN.slice(from, from + length) + CLEAN.slice(at + cut));
      } catch (error) {
        expect(error).toBeInstanceOf(DeploymentError);
        expect(error.message).toMatch(/^WEB-INF\/portlet.xml:\d+: /);
      }
    }),
    { numRuns: 300 },
  );
});

describeWith(["reference"], "descriptors from other projects", () => {
  test("all read, with every portlet, and warn only of Portlet 3.0", () => {
    const files = readdirSync(referencePath("descriptors")).filter((name) => name.endsWith(".xml"));
    expect(files.length).toBeGreaterThan(0);
    for (const path of files.map((name) => referencePath("descriptors", name))) {
      const { definition } = describeLoneDescriptor("app", path, 1e6);
      expect(definition.portlets).toHaveLength(
        readFileSync(path, "utf8")
          .replace(/<!--.*?-->/gs, "")
          .match(/<portlet[\s>]/g).length,
      );
      expect(definition.warnings.filter((warning) => !warning.includes("Portlet 3.0"))).toEqual([]);
    }
  });
});

test("a custom mode with no description is described by its decoration name", async () => {
  const { container } = await hostOf("", {
    modes: ["clip"],
    app: "<custom-portlet-mode><portlet-mode>clip</portlet-mode></custom-portlet-mode><resource-bundle>App</resource-bundle>",
    files: { "WEB-INF/classes/App.properties": "javax.portlet.app.custom-portlet-mode.clip.decoration-name=Clipboard" },
  });
  expect(container.catalog.applications.get("app").customModes[0].description).toEqual({ "": "Clipboard" });
});

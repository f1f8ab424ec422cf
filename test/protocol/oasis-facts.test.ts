// A round trip cannot notice a field that the tables lack, so what we generate is compared with OASIS's own files.
import { readFileSync } from "node:fs";
import { VERSIONS } from "../../src/protocol/version.js";
import { FILES, standardFiles } from "../../src/protocol/wsdl/definitions.js";
import { parseXml } from "../../src/protocol/xml/parse.js";
import { describeWith, referencePath } from "../support/needs.js";

const local = (name) => name?.slice(name.indexOf(":") + 1);
const descendants = (element) => element.children.flatMap((child) => [child, ...descendants(child)]);
const named = (root, kind) =>
  new Map(root.children.filter((c) => c.name === kind).map((c) => [c.attribute("name"), c]));

function declaration(element) {
  const facts = ["name", "ref", "value", "default", "namespace"].map((name) => element.attribute(name));
  const [min, max] = [element.attribute("minOccurs") ?? "1", element.attribute("maxOccurs") ?? "1"];
  const [type, base] = [local(element.attribute("type")), local(element.attribute("base"))];
  return [
    element.name,
    ...facts,
    type,
    base,
    min,
    max,
    element.attribute("nillable") === "true",
    element.attribute("use") === "required",
  ].join();
}

const KINDS = ["element", "attribute", "any", "extension", "restriction", "enumeration"];
const factsOf = (element) => [element, ...descendants(element)].filter((e) => KINDS.includes(e.name)).map(declaration);

function operationFacts(root) {
  const operations = [...named(root, "portType"), ...named(root, "binding")].flatMap(([port, element]) =>
    [...named(element, "operation")].map(([name, operation]) => {
      const faults = [...named(operation, "fault").keys()].sort();
      return [port, name, operation.child("operation")?.attribute("soapAction"), ...faults].join();
    }),
  );
  return operations.sort();
}

describeWith(["reference"], "what we generate agrees with OASIS", () => {
  const both = (file) =>
    [standardFiles().get(file), readFileSync(referencePath("oasis", file), "utf8")].map((xml) => parseXml(xml));

  test.each(VERSIONS)("types and messages of version %i", (version) => {
    const [ours, theirs] = both(FILES[version].types);
    for (const kind of ["complexType", "simpleType", "element"]) {
      const own = [...named(ours, kind)];
      expect(own.length).toBeGreaterThan(1);
      expect(own.map(([name, e]) => [name, factsOf(e)])).toEqual(
        own.map(([name]) => [name, factsOf(named(theirs, kind).get(name))]),
      );
    }
  });

  test.each(VERSIONS)("ports, faults and SOAP actions of version %i", (version) => {
    for (const file of [FILES[version].interfaces, FILES[version].bindings]) {
      const [ours, theirs] = both(file);
      expect(operationFacts(ours)).toEqual(operationFacts(theirs));
    }
  });
});

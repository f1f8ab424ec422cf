import { readFileSync } from "node:fs";
import { join } from "node:path";
import { memoryPages, validateXML } from "xmllint-wasm";
import { FILES } from "../../src/protocol/wsdl/definitions.js";
import { referencePath } from "./needs.js";

const XSD = "http://www.w3.org/2001/XMLSchema";
const BATCH = 300;

/** 1.0 checks the content of extensions strictly, so tests use this element for them. */
export const TEST_EXTENSION = "{urn:example:extension}note";

// The envelope's schema demands that its payload and a fault's detail are declared in the WSRP schemas, and valid.
const ENVELOPE = `<schema xmlns="${XSD}" xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"
    targetNamespace="http://schemas.xmlsoap.org/soap/envelope/">
  <import namespace="urn:oasis:names:tc:wsrp:v1:types" schemaLocation="${FILES[1].types}"/>
  <import namespace="urn:oasis:names:tc:wsrp:v2:types" schemaLocation="${FILES[2].types}"/>
  <import namespace="urn:example:extension" schemaLocation="extension.xsd"/>
  <complexType name="One"><sequence><any/></sequence></complexType>
  <element name="Envelope"><complexType><sequence>
    <element name="Header" form="qualified" minOccurs="0"><complexType><sequence>
      <any processContents="skip" maxOccurs="unbounded"/></sequence></complexType></element>
    <element name="Body" form="qualified" type="s:One"/>
  </sequence></complexType></element>
  <element name="Fault"><complexType><sequence>
    <element name="faultcode" type="QName"/><element name="faultstring" type="string"/>
    <element name="detail" type="s:One" minOccurs="0"/>
  </sequence></complexType></element>
</schema>`;
const EXTENSION = `<schema xmlns="${XSD}" targetNamespace="urn:example:extension"><element name="note"/></schema>`;

/** What libxml2 finds wrong with these envelopes, by the schemas in `folder`: OASIS's, unless another is given. */
export async function schemaErrors(envelopes, folder = referencePath("oasis"), most = 3) {
  const preload = [FILES[1].types, FILES[2].types, "xml.xsd"]
    .map((fileName) => ({ fileName, contents: readFileSync(join(folder, fileName), "utf8") }))
    .concat({ fileName: "extension.xsd", contents: EXTENSION });
  const errors = [];
  for (let start = 0; start < envelopes.length; start += BATCH) {
    const batch = envelopes.slice(start, start + BATCH);
    const result = await validateXML({
      xml: batch.map((xml, i) => ({ fileName: `${i}.xml`, contents: Buffer.from(xml) })),
      schema: { fileName: "envelope.xsd", contents: ENVELOPE },
      preload,
      maxMemoryPages: memoryPages.GiB,
      modifyArguments: (args) => ["--huge", ...args],
    });
    if (result.valid) continue;
    const source = (error) => batch[parseInt(error.loc?.fileName)]?.slice(0, 1500) ?? "";
    errors.push(...result.errors.slice(0, most).map((error) => `${error.message}\n${source(error)}`), "(not valid)");
  }
  return errors;
}

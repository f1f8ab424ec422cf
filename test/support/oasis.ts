import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  ParseOption,
  XmlBufferInputProvider,
  xmlCleanupInputProvider,
  XmlDocument,
  xmlRegisterInputProvider,
  XsdValidator,
} from "libxml2-wasm";
import { FILES } from "../../src/protocol/wsdl/definitions.js";
import { referencePath } from "./needs.js";

const XSD = "http://www.w3.org/2001/XMLSchema";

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

const validators = new Map();

/** Compiling the schemas costs as much as checking hundreds of messages, so each folder's are compiled once. */
function validatorFor(folder) {
  if (validators.has(folder)) return validators.get(folder);
  const files = [FILES[1].types, FILES[2].types, "xml.xsd"].map((name) => [name, readFileSync(join(folder, name))]);
  xmlRegisterInputProvider(
    new XmlBufferInputProvider({ ...Object.fromEntries(files), "extension.xsd": Buffer.from(EXTENSION) }),
  );
  // The validator points into the document, which must therefore live as long.
  const schema = XmlDocument.fromString(ENVELOPE);
  validators.set(folder, Object.assign(XsdValidator.fromDoc(schema), { schema }));
  xmlCleanupInputProvider();
  return validators.get(folder);
}

/** What libxml2 finds wrong with these envelopes, by the schemas in `folder`: OASIS's, unless another is given. */
export async function schemaErrors(envelopes, folder = referencePath("oasis"), most = 3) {
  const validator = validatorFor(folder);
  const errors = [];
  for (const xml of envelopes) {
    let document;
    try {
      document = XmlDocument.fromBuffer(Buffer.from(xml), { option: ParseOption.XML_PARSE_HUGE });
      validator.validate(document);
    } catch (error) {
      if (errors.push(`${error.message}\n${xml.slice(0, 1500)}`) >= most) break;
    } finally {
      document?.dispose();
    }
  }
  return errors;
}

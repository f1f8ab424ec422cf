// SOAP as the peers' stacks write it, without our codec, so that a message can be as odd as theirs are.
import { parseXml } from "../../../src/protocol/xml/parse.js";

const escape = (text) => String(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Axis 1 makes WSRP's namespace the default one, and writes each UTF-16 unit beyond ASCII as a reference. */
export const AXIS = {
  prefix: "",
  text: (text) => escape(text).replace(/[\u0080-\uffff]/g, (unit) => `&#x${unit.charCodeAt(0).toString(16)};`),
};
export const JAXB = { prefix: "ns1:", text: escape };

/** A key is a child, or with `@` an attribute; `raw` is XML. A list repeats its element, and `null` is nil. */
function write(style, name, value) {
  const tag = style.prefix + name;
  if (value === undefined) return "";
  if (value === null) return `<${tag} xsi:nil="true"/>`;
  if (Array.isArray(value)) return value.map((item) => write(style, name, item)).join("");
  if (typeof value !== "object") return `<${tag}>${style.text(value)}</${tag}>`;
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  const attributes = entries.map(([key, text]) => (key[0] === "@" ? ` ${key.slice(1)}="${style.text(text)}"` : ""));
  const content = entries.map(([key, part]) => (key[0] === "@" ? "" : key === "raw" ? part : write(style, key, part)));
  return `<${tag}${attributes.join("")}>${content.join("")}</${tag}>`;
}

/** The elements at a path such as `markupContext/itemString`. */
export const all = (element, path) =>
  path.split("/").reduce((found, name) => found.flatMap((e) => e.children.filter((c) => c.name === name)), [element]);

export const textAt = (element, path) => all(element, path)[0]?.text;

export const namedStrings = (values) => Object.entries(values).map(([name, value]) => ({ "@name": name, value }));

/** Each service of a WSDL, as a list of its ports. */
export async function readServices(wsdl) {
  const root = parseXml(await (await fetch(wsdl)).text());
  return all(root, "service").map((service) =>
    all(service, "port").map((port) => {
      const [, version, kind] = /WSRP_v(\d)_(\w+)_Binding_SOAP$/.exec(port.attribute("binding"));
      return { version: Number(version), kind, address: port.child("address").attribute("location") };
    }),
  );
}

/** One user's stubs for the ports of a service. */
export class Stubs {
  cookies = new Map();

  constructor(ports, style) {
    Object.assign(this, { ports, style });
  }

  /** Resolves to the response's element. A fault rejects, with its name as the message. */
  async call(kind, operation, request) {
    const { version, address } = this.ports.find((port) => port.kind === kind);
    const declaration = `@xmlns${this.style.prefix && `:${this.style.prefix.slice(0, -1)}`}`;
    const payload = write(this.style, operation, {
      [declaration]: `urn:oasis:names:tc:wsrp:v${version}:types`,
      ...request,
    });
    const response = await fetch(address, {
      method: "POST",
      headers: { "content-type": "text/xml; charset=utf-8", cookie: [...this.cookies.values()].join("; ") },
      body: `<?xml version="1.0" encoding="UTF-8"?><e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"
        xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><e:Body>${payload}</e:Body></e:Envelope>`,
    });
    for (const line of response.headers.getSetCookie()) this.cookies.set(line.split("=")[0], line.split(";")[0]);
    const answer = parseXml(await response.text()).child("Body").firstChild;
    if (answer.name !== "Fault") return answer;
    throw new Error(textAt(answer, "faultcode").replace(/.*:/, ""), { cause: textAt(answer, "faultstring") });
  }
}

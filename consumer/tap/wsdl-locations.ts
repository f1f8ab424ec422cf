// Finds and replaces the addresses in a WSDL or a schema. It works on the bytes, so that all else stays as the producer
// wrote it: the encoding, and any mistake that the consumer is meant to meet.
import { escapeAttribute } from "../../src/protocol/xml/escape.js";
import { decodeText, markedEncoding, xmlCharset } from "../../src/text/decode.js";
import { attributesIn, localName, unescapeXml, xmlTokens } from "./xml-text.js";

export interface Location {
  kind: "port" | "import";
  value: string;
  start: number;
  end: number;
}

const ATTRIBUTES = new Map<string, [RegExp, Location["kind"]]>([
  ["address", [/^location$/, "port"]],
  ["import", [/^(location|schemaLocation)$/, "import"]],
  ["include", [/^schemaLocation$/, "import"]],
  ["redefine", [/^schemaLocation$/, "import"]],
  ["PolicyReference", [/^URI$/, "import"]],
]);

export class WsdlLocations {
  /** Absent if the document is neither a WSDL nor a schema. */
  readonly locations: Location[] | undefined;
  /** One character for each byte, or for each unit of UTF-16. */
  readonly #view: string;
  readonly #marked: string | undefined;
  readonly #charset: string | undefined;

  constructor(bytes: Buffer, charset: string | undefined) {
    this.#marked = markedEncoding(bytes);
    this.#charset = this.#marked ?? xmlCharset(bytes, charset);
    this.#view = this.#inOwnOrder(Buffer.from(bytes)).toString(this.#viewEncoding);
    this.locations = this.#find();
  }

  /** `replacement` returns nothing for a location that stays. */
  replace(replacement: (location: Location) => string | undefined): Buffer {
    let [text, copied] = ["", 0];
    for (const location of this.locations ?? []) {
      const value = replacement(location);
      if (value === undefined) continue;
      text += this.#view.slice(copied, location.start) + escapeAttribute(value).replaceAll("'", "&apos;");
      copied = location.end;
    }
    return this.#inOwnOrder(Buffer.from(text + this.#view.slice(copied), this.#viewEncoding));
  }

  get #viewEncoding(): BufferEncoding {
    return this.#marked?.startsWith("utf-16") ? "utf16le" : "latin1";
  }

  #inOwnOrder(bytes: Buffer): Buffer {
    return this.#marked === "utf-16be" ? bytes.swap16() : bytes;
  }

  #find(): Location[] | undefined {
    let found: Location[] | undefined;
    const add = (kind: Location["kind"], written: string, start: number): void => {
      const isText = this.#viewEncoding === "utf16le" || !/[^\s -~]/.test(written);
      const text = isText ? written : decodeText(Buffer.from(written, "latin1"), this.#charset, "windows-1252");
      const value = unescapeXml(text).trim();
      if (!value.startsWith("#")) found?.push({ kind, value, start, end: start + written.length });
    };
    let open: string[] = [];
    for (const token of xmlTokens(this.#view)) {
      // WCF repeats each port's address as the text of an endpoint reference.
      if (token.kind === "text" && open.join() === "EndpointReference,Address") add("port", token.text, token.start);
      if (token.kind === "end") open = [];
      if (token.kind !== "start") continue;
      const name = localName(token.name);
      if (!found && name !== "definitions" && name !== "schema") return undefined;
      found ??= [];
      open = [...open.slice(-1), name];
      const [wanted, kind] = ATTRIBUTES.get(name) ?? [];
      if (!wanted) continue;
      for (const one of attributesIn(token)) if (wanted.test(one.name)) add(kind!, one.text, one.start);
    }
    return found;
  }
}

// Generates values of any type in the tables, in the form that they read back in.
import fc from "fast-check";
import { TEST_EXTENSION } from "../support/oasis.js";

const pieces = [
  "a",
  "Z9",
  " ",
  "\t",
  "\n",
  "\r",
  "\r\n",
  "<",
  ">",
  "&",
  "&amp;",
  '"',
  "'",
  "]]>",
  "é",
  "😀",
  "\u0085",
  "\u2028",
];
export const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 }),
  fc.string({ unit: fc.constantFrom("<p>", "x & y", " ", "😀", "]]", "\n"), minLength: 80, maxLength: 120 }),
);

const namespace = fc.constantFrom(
  "",
  "{urn:example:a}",
  "{http://example.com/?a=1&b=2}",
  "{urn:oasis:names:tc:wsrp:v2:types}",
);
const qname = fc
  .tuple(namespace, fc.constantFrom("name", "cart.", "größe", "page size", "1st", "a:b"))
  .map((p) => p.join(""));
const language = fc.constantFrom("en", "de-CH", "zh-Hant-TW");

const scalars = {
  string: text,
  token: text.map((value) => value.trim()),
  locale: language,
  language,
  anyURI: fc.constantFrom("http://example.com/a.xsd?x=1&y=2", "a.xsd"),
  boolean: fc.boolean(),
  int: fc.integer(),
  integer: fc.maxSafeInteger(),
  base64Binary: fc.uint8Array({ maxLength: 20 }).map((bytes) => Buffer.from(bytes)),
  dateTime: fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }),
  duration: fc.constantFrom("PT1H", "P1Y2M3DT4H5M6.5S", "-P1D"),
  QName: qname,
};

const foreign = fc.tuple(text, text).map(([value, content]) => ({
  name: TEST_EXTENSION,
  attributes: { plain: value, "{urn:example:a}kind": "n0:thing" },
  content: [`>${content}`, { name: "inner" }],
  prefixes: { n0: "urn:example:other" },
}));

function ofType(type) {
  if (type.kind === "scalar") return scalars[type.scalar];
  if (type.kind === "enumeration") return fc.constantFrom(...type.values);
  if (type.kind === "foreign") return foreign;
  return fc.record(Object.fromEntries(Object.entries(type.fields).map(([name, field]) => [name, arbitrary(field)])));
}

export function arbitrary(field) {
  const value = field.list ? fc.array(ofType(field.type), { minLength: 1, maxLength: 2 }) : ofType(field.type);
  return field.optional ? fc.option(value, { nil: undefined, freq: field.type.kind === "foreign" ? 2 : 3 }) : value;
}

import fc from "fast-check";
import { packagePath } from "../../src/package-files.js";
import { readRequest, readResponse, writeRequest, writeResponse } from "../../src/protocol/codec.js";
import { operationsOf } from "../../src/protocol/operations.js";
import { messageReader } from "../../src/protocol/schema/read.js";
import { messageWriter } from "../../src/protocol/schema/write.js";
import { readEnvelope, writeEnvelope } from "../../src/protocol/soap/envelope.js";
import { VERSIONS, wsrpNamespace } from "../../src/protocol/version.js";
import { describeWith } from "../support/needs.js";
import { schemaErrors } from "../support/oasis.js";
import { arbitrary } from "./arbitrary.js";

const SAMPLES = 10;
const parse = (xml) => readEnvelope(Buffer.from(xml));
const codecs = { request: [readRequest, writeRequest], response: [readResponse, writeResponse] };

const messages = VERSIONS.flatMap((version) =>
  [...operationsOf(version)].flatMap(([operation, table]) =>
    ["request", "response"].map((direction) => {
      const name = direction === "request" ? operation : `${operation}Response`;
      const write = messageWriter(name, table[direction], wsrpNamespace(version));
      const { read } = messageReader(name, table[direction], wsrpNamespace(version));
      const values = fc.sample(arbitrary(table[direction]), SAMPLES);
      const envelopes = values.map((value) => writeEnvelope(version, write(value)));
      return { version, operation, direction, name, read, values, envelopes };
    }),
  ),
);
const everyEnvelope = messages.flatMap((message) => message.envelopes);

test("the tables have all 14 and 25 operations", () => {
  expect(VERSIONS.map((version) => operationsOf(version).size)).toEqual([14, 25]);
});

test.each(messages)("$name of version $version reads back equal", ({ read, values, envelopes }) => {
  expect(envelopes.map((xml) => read(parse(xml).payload, {}))).toEqual(values);
});

test("every message is valid by the schemas that we serve", async () => {
  expect(await schemaErrors(everyEnvelope, packagePath("wsdl"))).toEqual([]);
});

describeWith(["reference"], "by the OASIS schemas", () => {
  test("every message is valid", async () => {
    expect(await schemaErrors(everyEnvelope)).toEqual([]);
  });

  test("the validator does notice elements out of order", async () => {
    const swapped = writeEnvelope(
      2,
      '<w:initCookie><w:userContext xsi:nil="true"/><w:registrationContext xsi:nil="true"/></w:initCookie>',
    );
    expect((await schemaErrors([swapped]))[0]).toContain("userContext");
  });
});

/** Drops what 2.0 has no place for, and the empty key and prefix, which stand for absent ones. */
function expressibleIn2(value) {
  if (Array.isArray(value)) return value.map(expressibleIn2);
  if (typeof value !== "object" || value instanceof Date || Buffer.isBuffer(value)) return value;
  const lost = ([key, member]) =>
    /^customUserProfile/.test(key) || (/^(portletInstanceKey|namespacePrefix)$/.test(key) && !member);
  return Object.fromEntries(
    Object.entries(value)
      .filter((entry) => !lost(entry))
      .map(([key, member]) => [key, expressibleIn2(member)]),
  );
}

describe.each(messages.filter(({ version }) => version === 1))("$name at the 1.0 edge", (message) => {
  const { operation, direction, read, values, envelopes } = message;
  const [readAs2, writeAs1] = codecs[direction];

  test("survives conversion to 2.0 and back", () => {
    const again = envelopes.map((xml) => writeAs1(1, operation, readAs2(1, operation, parse(xml))));
    expect(again.map((xml) => read(parse(xml).payload, {}))).toEqual(values.map(expressibleIn2));
  });

  test("any 2.0 value can be written as 1.0", () => {
    const current = messages.find((other) => other.version === 2 && other.name === message.name);
    for (const value of current.values) expect(read(parse(writeAs1(1, operation, value)).payload, {})).toBeDefined();
  });
});

import assert from "node:assert/strict";
import { MessageError } from "../../src/protocol/message-error.js";
import { DEFAULT_XML_LIMITS, parseAnyXml } from "../../src/protocol/xml/parse.js";
import { parsePlainXml } from "../../src/protocol/xml/plain.js";

function outcome(parse, xml, limits) {
  try {
    return parse(xml, limits);
  } catch (error) {
    if (!(error instanceof MessageError)) throw error;
    return error.message;
  }
}

/** Unless the plain reader gives up, it must give saxes' tree or saxes' error. Returns whether it gave a tree. */
export function assertSameAsSaxes(xml, limits = DEFAULT_XML_LIMITS) {
  const plain = outcome(parsePlainXml, xml, limits);
  if (plain !== undefined) assert.deepEqual(plain, outcome(parseAnyXml, xml, limits));
  return typeof plain === "object";
}

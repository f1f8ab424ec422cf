// The rules for one SOAP message as it came over the wire, in either direction.
import type { Operation } from "../../src/protocol/operations.js";
import { readEnvelope, type Envelope } from "../../src/protocol/soap/envelope.js";
import { wsrpNamespace, type Version } from "../../src/protocol/version.js";
import type { XmlLimits } from "../../src/protocol/xml/parse.js";
import type { Findings } from "./findings.js";
import { schemaProblems, type Direction } from "./schema.js";

export interface WireMessage {
  envelope: Envelope;
  /** Whether it could be read only as Windows-1252. */
  isMisencoded: boolean;
}

const WORDS = {
  request: {
    noun: "request",
    sender: "consumer",
    prefix: "request-",
    consequence: "Producers that validate will refuse the request.",
  },
  response: {
    noun: "reply",
    sender: "producer",
    prefix: "",
    consequence: "This portal forgives much, but consumers that validate will refuse the reply.",
  },
};

/** Throws a `MessageError` if the body is no SOAP envelope. */
export function readMessage(body: Buffer, contentType: string | undefined, limits?: XmlLimits): WireMessage {
  try {
    return { envelope: readEnvelope(body, contentType, { limits }), isMisencoded: false };
  } catch {
    const envelope = readEnvelope(body, contentType, { limits, fallbackEncoding: "windows-1252" });
    return { envelope, isMisencoded: true };
  }
}

export function checkMessage(
  { envelope: { payload }, isMisencoded }: WireMessage,
  { version, operation, direction }: { version: Version; operation: Operation; direction: Direction },
  findings: Findings,
  severity: "error" | "warning" = "error",
): void {
  const { noun, sender, prefix, consequence } = WORDS[direction];
  if (isMisencoded) {
    const advice = `Correct the ${sender}'s charset. ${consequence}`;
    findings[severity](`${prefix}encoding`, `the ${noun} is not in the UTF-8 that it declares`, advice);
  }
  const name = direction === "request" ? operation : `${operation}Response`;
  if (payload.name !== name || payload.namespace !== wsrpNamespace(version)) return;
  const advice = `Have the ${sender} follow the WSRP ${version}.0 schema. ${consequence}`;
  for (const { path, line, problem } of schemaProblems(version, operation, payload, direction)) {
    findings[severity](`${prefix}schema`, `${path} (line ${line}): ${problem}`, advice);
  }
}

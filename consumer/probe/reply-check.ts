import { readEnvelope, type Envelope } from "../../src/protocol/soap/envelope.js";
import { wsrpNamespace, type Version } from "../../src/protocol/version.js";
import { single, type HttpReply } from "../client/http/exchange.js";
import type { ClientSettings } from "../client/settings.js";
import type { CallRecord } from "../client/soap/call.js";
import type { Findings } from "./findings.js";
import { schemaProblems } from "./schema-check.js";

const STRICT_CONSUMERS = "This portal forgives much, but consumers that validate will refuse the reply.";

function envelopeOf(
  { body, headers }: HttpReply,
  { limits }: ClientSettings,
  fallbackEncoding?: string,
): Envelope | undefined {
  try {
    const xmlLimits = { maxDepth: limits.replyDepth, maxNodes: limits.replyNodes };
    return readEnvelope(body, single(headers["content-type"]), { limits: xmlLimits, fallbackEncoding });
  } catch {
    // The call itself fails with the cause, and is reported for it.
    return undefined;
  }
}

/** Looks at each reply as it came over the wire. */
export function checkReply(
  { reply, operation }: CallRecord,
  version: Version,
  settings: ClientSettings,
  findings: Findings,
): void {
  const asDeclared = reply && envelopeOf(reply, settings);
  const payload = (asDeclared ?? (reply && envelopeOf(reply, settings, "windows-1252")))?.payload;
  if (!payload) return;
  if (!asDeclared) {
    findings.error(
      "encoding",
      "the reply is not in the UTF-8 that it declares",
      `Correct the producer's charset. ${STRICT_CONSUMERS}`,
    );
  }
  if (payload.name !== `${operation}Response` || payload.namespace !== wsrpNamespace(version)) return;
  for (const { path, line, problem } of schemaProblems(version, operation, payload)) {
    findings.error(
      "schema",
      `${path} (line ${line}): ${problem}`,
      `Have the producer follow the WSRP ${version}.0 schema. ${STRICT_CONSUMERS}`,
    );
  }
}

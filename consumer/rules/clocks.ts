// Whether the clocks agree, by the times in the messages.
import type { Envelope } from "../../src/protocol/soap/envelope.js";
import { SCALARS } from "../../src/protocol/schema/scalars.js";
import { WSSE } from "../../src/ws-security/names.js";
import type { Findings } from "./findings.js";
import { counted } from "./format.js";

const MINUTE_MS = 60_000;

export interface Times {
  /** By this machine's clock, in milliseconds since 1970. */
  startedAt: number;
  answeredAt: number;
  /** The reply's `Date` header. */
  date: string | undefined;
  request?: Envelope | undefined;
  reply?: Envelope | undefined;
}

const timeIn = (text: string | undefined): number | undefined => {
  const date = text ? (SCALARS.dateTime.read(text) as Date | undefined) : undefined;
  return date?.getTime();
};

/** When a message says that it was written. An assertion may be used for as long as it is valid, so that counts as now. */
function writtenAt(envelope: Envelope | undefined, now: number): number | undefined {
  const header = envelope?.header?.child("Security", WSSE);
  const created = timeIn((header?.child("Timestamp") ?? header?.child("UsernameToken"))?.child("Created")?.text);
  const assertion = header?.child("Assertion");
  const issued = timeIn(assertion?.attribute("IssueInstant"));
  if (created !== undefined || issued === undefined) return created;
  const expires = timeIn(assertion?.child("Conditions")?.attribute("NotOnOrAfter")) ?? Infinity;
  return issued < now && now < expires ? now : issued;
}

function roughly(ms: number): string {
  const minutes = Math.round(ms / MINUTE_MS);
  if (minutes < 120) return counted(minutes, "minute");
  return minutes < 2880 ? counted(Math.round(minutes / 60), "hour") : counted(Math.round(minutes / 1440), "day");
}

/** Compares the producer's clock with the consumer's, or where only one of them shows, that one with this machine's. */
export function checkClocks({ startedAt, answeredAt, date, request, reply }: Times, findings: Findings): void {
  const asked = writtenAt(request, startedAt);
  const answered = writtenAt(reply, answeredAt) ?? Date.parse(date ?? "");
  const consumer = asked === undefined ? undefined : asked - startedAt;
  // The producer read its clock at some time during the call.
  const producer = Number.isNaN(answered) ? undefined : answered - Math.min(Math.max(answered, startedAt), answeredAt);
  const ahead = producer === undefined ? (consumer ?? 0) : producer - (consumer ?? 0);
  if (Math.abs(ahead) <= MINUTE_MS) return;
  const whose = producer === undefined ? "consumer" : "producer";
  const other = producer === undefined || consumer === undefined ? "this machine" : "the consumer";
  findings.warning(
    "clocks-differ",
    `the ${whose}'s clock is ${roughly(Math.abs(ahead))} ${ahead > 0 ? "ahead of" : "behind"} ${other}'s`,
    "Set the clocks by NTP, and check the time zones. Timestamps and assertions are often valid for five minutes or less.",
  );
}

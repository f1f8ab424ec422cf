// How long messages and tokens are good for.
import { quoted } from "../protocol/message-error.js";
import { SCALARS } from "../protocol/schema/scalars.js";
import { SecurityFault } from "./fault.js";

/** The life that we give what we write, and the most that we grant a message, whatever its sender asks. */
export const LIFETIME_MS = 300_000;

export interface Clock {
  now: number;
  /** How far the peer's clock may be from ours. */
  skewMs: number;
}

export const timeText = (time: number): string => new Date(time).toISOString().replace(/\.\d+Z$/, "Z");

export function timeOf(text: string): number {
  const date = SCALARS.dateTime.read(text) as Date | undefined;
  if (!date) throw new SecurityFault("InvalidSecurityToken", `${quoted(text)} in the security header is not a time`);
  return date.getTime();
}

export function checkPeriod(what: string, start: number, end: number, { now, skewMs }: Clock): void {
  if (start > now + skewMs) throw new SecurityFault("MessageExpired", `${what} is not valid yet; check both clocks`);
  if (end <= now - skewMs) throw new SecurityFault("MessageExpired", `${what} has expired; check both clocks`);
}

// Leases on registrations, clones and exports. One that has run out is suspended, and after a while purged.
import { durationToSeconds, secondsToDuration } from "../../src/protocol/schema/duration.js";
import type { Lifetime } from "../../src/protocol/types.js";

/** As it is stored. */
export interface Lease {
  expires_at: number | null;
  /** Each use moves the end at least this far away. */
  refresh_seconds: number | null;
}

export const ENDLESS: Lease = { expires_at: null, refresh_seconds: null };

/** A century: any longer, and a date may not fit the database or the schema. */
const LONGEST_SECONDS = 100 * 365 * 86_400;
/** A refresh that would gain less than this part of its duration is not worth a write. */
const REFRESH_STEP = 1 / 100;

/** The lease for a consumer's proposal, within the operator's `maxSeconds`. */
export function grantLease(proposed: Lifetime | undefined, now: number, maxSeconds: number | undefined): Lease {
  const longest = Math.min(maxSeconds ?? Infinity, LONGEST_SECONDS);
  const within = (seconds: number): number => Math.max(0, Math.min(longest, seconds));
  const refresh = Math.round(within(durationToSeconds(proposed?.refreshDuration ?? "PT0S"))) || null;
  // The consumer's own `currentTime` tells how long it meant, however wrong either clock is.
  const from = proposed?.currentTime?.getTime() ?? now;
  const seconds = proposed?.terminationTime ? (proposed.terminationTime.getTime() - from) / 1000 : refresh;
  if (seconds !== null) return { expires_at: Math.round(now + within(seconds) * 1000), refresh_seconds: refresh };
  if (maxSeconds === undefined) return ENDLESS;
  // A consumer that proposes nothing may know nothing of leases, as in 1.0, so use renews the one imposed on it.
  return { expires_at: Math.round(now + longest * 1000), refresh_seconds: Math.ceil(longest) };
}

export function toLifetime(lease: Lease, now: number): Lifetime | undefined {
  if (lease.expires_at === null) return undefined;
  return {
    currentTime: new Date(now),
    terminationTime: new Date(lease.expires_at),
    refreshDuration: secondsToDuration(lease.refresh_seconds ?? 0),
  };
}

export function isSuspended(lease: Lease, now: number): boolean {
  return lease.expires_at !== null && lease.expires_at <= now;
}

/** Whether it counts as gone, though no sweep may have removed it yet. */
export function isPurged(lease: Lease, now: number, suspendedSeconds: number): boolean {
  return isSuspended(lease, now - suspendedSeconds * 1000);
}

/** The lease after a use, if that changes it. */
export function refreshed({ expires_at, refresh_seconds }: Lease, now: number): Lease | undefined {
  if (expires_at === null || refresh_seconds === null) return undefined;
  const duration = refresh_seconds * 1000;
  const gain = now + duration - expires_at;
  return gain > duration * REFRESH_STEP ? { expires_at: now + duration, refresh_seconds } : undefined;
}

// What a window's outcomes say about it.
import type { FailureReason } from "../../page/index.js";

/** Views, or actions, that followed one another on one instance and ended alike. Without a `reason`, they succeeded. */
export interface Run {
  kind: "view" | "action";
  reason?: FailureReason;
  /** That of the latest. For administrators only. */
  cause?: string;
  count: number;
  /** In milliseconds since 1970. */
  first: number;
  last: number;
}

/** What one instance has seen of one window. */
export interface WindowRuns {
  page: string;
  id: string;
  /** What the window showed at the time. */
  producer: string;
  portlet: string;
  runs: Run[];
}

export type Condition = "failing" | "actionsFail" | "intermittent" | "recovered" | "working";

export interface WindowHealth {
  condition: Condition;
  /** Of all instances, by the time of their ends. */
  runs: Run[];
  /** The failure behind the condition. */
  failure: Run | undefined;
}

export const KEEP_MS = 24 * 3600_000;
/** A window that fails on and off counts as recovered only after this long without a failure. */
const SETTLE_MS = 5 * 60_000;
/** Nobody may try an action again for days, and the visitor's input may have been at fault. */
const ACTION_MS = 3600_000;

export const needsAttention = (condition: Condition): boolean => condition !== "recovered" && condition !== "working";

/** Whether there was a success between the latest failure and another shortly before it. */
function comesAndGoes(views: Run[], { last: end }: Run): boolean {
  const failures = views.filter(({ reason, last }) => reason && last > end - SETTLE_MS);
  const start = Math.min(...failures.map(({ first }) => first));
  return views.some(({ reason, first, last }) => !reason && [first, last].some((at) => start < at && at < end));
}

export function healthOf(seen: readonly Run[], now: number): WindowHealth {
  const runs = seen.filter(({ last }) => last > now - KEEP_MS).sort((a, b) => a.last - b.last);
  const views = runs.filter(({ kind }) => kind === "view");
  const failedView = views.findLast(({ reason }) => reason);
  const action = runs.findLast(({ kind }) => kind === "action");
  if (failedView && failedView === views.at(-1)) return { condition: "failing", runs, failure: failedView };
  // An action that found the producer away says nothing of the portlet once a later view has worked.
  const wasOutage = action?.reason !== "failed" && action?.reason !== "timeout" && runs.at(-1) !== action;
  if (action?.reason && !wasOutage && action.last > now - ACTION_MS)
    return { condition: "actionsFail", runs, failure: action };
  if (failedView && failedView.last > now - SETTLE_MS && comesAndGoes(views, failedView))
    return { condition: "intermittent", runs, failure: failedView };
  const failure = runs.findLast(({ reason }) => reason);
  return { condition: failure ? "recovered" : "working", runs, failure };
}

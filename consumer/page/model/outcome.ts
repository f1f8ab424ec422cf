// How a window's view or action ended, for a host that keeps track.
import type { PlacedWindow } from "./placed-page.js";
import type { FailureReason } from "./window-result.js";

export interface FailedOutcome {
  reason: FailureReason;
  /** It may hold a producer's text, and is for administrators only. */
  cause: string;
}

/** An event counts as an action. It is called for every window of every page, so it must be quick and never throw. */
export type OutcomeListener = (window: PlacedWindow, kind: "view" | "action", failure?: FailedOutcome) => void;

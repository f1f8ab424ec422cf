// How each window's views and actions have been ending, on every instance.
export { needsAttention, type Condition, type Run, type WindowHealth } from "./condition.js";
export { OutcomeRecorder } from "./recorder.js";
export { OutcomeTable } from "./table.js";
export { WindowOutcomes, type HealthLookup } from "./window-outcomes.js";

// The screens that show how producers and pages are performing.
export { showHealth } from "./health.js";
export { traceProducer } from "./trace.js";
export { showWaterfall } from "./waterfall.js";

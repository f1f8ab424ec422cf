// The action pipeline.
export { EventDistributor } from "./events.js";
export { ActionPerformer } from "./perform-action.js";

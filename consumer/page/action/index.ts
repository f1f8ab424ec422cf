// The action pipeline.
export { handledAs } from "./event-routing.js";
export { EventDistributor } from "./events.js";
export { ActionPerformer } from "./perform-action.js";

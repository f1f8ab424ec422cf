// The screens that list changes, and take them back.
export { listHistory } from "./list.js";
export { listRemoved, restore } from "./removed.js";
export { revertPage } from "./revert.js";

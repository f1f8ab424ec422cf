// Who changed what, and the refusal of a change that started from an old revision. It knows no HTTP.
export { commandAuthor, type Author } from "./author.js";
export { Conflict } from "./conflict.js";
export { KINDS, type Change, type Entry, type Kind, type Version } from "./entry.js";
export { History } from "./history.js";
export { historyLimits, HistoryWriter, type HistoryLimits } from "./history-writer.js";

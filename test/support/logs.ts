import { createLog } from "../../src/observe/log.js";

/** A log whose entries are kept for the test to read. */
export function recordingLog() {
  const entries = [];
  const log = createLog({ level: "debug", destination: { write: (line) => entries.push(JSON.parse(line)) } });
  return { log, entries, text: () => JSON.stringify(entries) };
}

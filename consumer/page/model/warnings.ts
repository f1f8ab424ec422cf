import type { Log } from "../../../src/observe/log.js";
import type { Trace } from "../../../src/observe/trace.js";
import { messageOf } from "../../../src/user-error.js";

/** A `catch` handler for bookkeeping whose failure must not undo what a producer has already done. */
export function warnOf(log: Log, message: string, trace?: Trace): (error: unknown) => void {
  return (error) => log.warn({ requestId: trace?.requestId, cause: messageOf(error) }, message);
}

import type { IncomingMessage } from "node:http";
import type { Log } from "../../src/observe/log.js";
import { traceOf } from "../../src/observe/trace.js";

/** For a write that the answer does not depend on: a full disk should not stop what needs only to read. */
export async function tryWrite(write: Promise<unknown>, log: Log, request: IncomingMessage): Promise<void> {
  try {
    await write;
  } catch (err) {
    log.warn({ requestId: traceOf(request).requestId, err }, "could not update the store");
  }
}

import type { Log } from "../observe/log.js";
import { formatLocation, traceToSource } from "./loading/source-lines.js";

/**
 * Keeps the process alive when portlet code rejects or throws outside any request. Such an error often has no frame
 * of the portlet in its stack, so all are logged and none is fatal.
 */
export function guardAgainstStrayErrors(log: Log): void {
  const report = (error: unknown): void => {
    const { application, location } = traceToSource(error);
    const at = formatLocation(location);
    const source = application ? ` of ${application}${at ? ` at ${at}` : ""}` : "";
    log.error({ application, at, err: error }, `An error${source} was not caught`);
  };
  process.on("unhandledRejection", report).on("uncaughtException", report);
  // A log that cannot be written would otherwise be a stray error itself, again and again.
  process.stderr.on("error", () => {});
}

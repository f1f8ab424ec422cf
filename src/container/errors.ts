// How a call to the container fails.
import { UserError } from "../user-error.js";
import type { SessionChange } from "./invocation.js";

/** An application cannot be deployed. The message names the file, and the line where there is one. */
export class DeploymentError extends UserError {
  override name = "DeploymentError";
}

export class UnknownPortletError extends UserError {
  override name = "UnknownPortletError";

  constructor(readonly portlet: string) {
    super(`There is no portlet "${portlet}".`);
  }
}

/** The portlet does not declare what the invocation asks for. No portlet code has run. */
export class UnsupportedError extends UserError {
  override name = "UnsupportedError";

  constructor(
    readonly portlet: string,
    readonly what: "mode" | "windowState" | "mimeType",
    value: string,
  ) {
    const noun = { mode: "mode", windowState: "window state", mimeType: "media type" }[what];
    super(`The portlet ${portlet} does not support the ${noun} "${value}".`);
  }
}

/** The portlet has taken itself out of service, or could not start. */
export class PortletUnavailableError extends Error {
  override name = "PortletUnavailableError";
  /** What the portlet did to its session before it took itself out. */
  session?: SessionChange;

  constructor(
    readonly portlet: string,
    /** Absent when it stays out until it is deployed again. */
    readonly retryAfterSeconds?: number,
  ) {
    super(`The portlet ${portlet} is unavailable${retryAfterSeconds ? ` for ${retryAfterSeconds} s` : ""}.`);
  }
}

/** The application's worker is stalled, has died or is rested. */
export class WorkerUnavailableError extends PortletUnavailableError {
  override name = "WorkerUnavailableError";
}

/** Where in an application something was thrown. */
export interface SourceLocation {
  /** Relative to the application. */
  file: string;
  line: number;
  column?: number;
}

/**
 * Portlet code threw `cause`, and the container has logged it. The message names only the portlet, so that it may be
 * sent to a consumer.
 */
export class PortletFailedError extends Error {
  override name = "PortletFailedError";
  /** What the portlet did to its session before it failed. */
  session?: SessionChange;

  constructor(
    readonly portlet: string,
    cause: unknown,
    readonly location?: SourceLocation,
  ) {
    super(`The portlet ${portlet} failed.`, { cause });
  }
}

/** Preferences set from outside break a rule: a read-only key, the portlet's validator or a limit. */
export class InvalidPreferencesError extends UserError {
  override name = "InvalidPreferencesError";

  constructor(
    message: string,
    readonly keys: readonly string[],
  ) {
    super(message);
  }
}

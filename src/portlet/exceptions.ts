/**
 * A portlet cannot do what was asked. Any other error has the same effect: it costs one request.
 *
 * @example
 * throw new PortletException("The order service refused the order", error);
 */
export class PortletException extends Error {
  override name = "PortletException";

  /** As in Java, the cause may come alone. */
  constructor(message?: string | Error, cause: unknown = message instanceof Error ? message : undefined) {
    super(message as string | undefined, cause === undefined ? undefined : { cause });
  }

  getMessage(): string {
    return this.message;
  }

  getCause(): unknown {
    return this.cause ?? null;
  }
}

/**
 * The user may not do this.
 *
 * @example
 * if (!request.isUserInRole("manager")) throw new PortletSecurityException("Managers only");
 */
export class PortletSecurityException extends PortletException {
  override name = "PortletSecurityException";
}

/**
 * The portlet or the portal does not allow the mode that was set.
 *
 * @example
 * try { url.setPortletMode("print"); } catch (error) { if (!(error instanceof PortletModeException)) throw error; }
 */
export class PortletModeException extends PortletException {
  override name = "PortletModeException";
  readonly #mode: string | null;

  constructor(message?: string, causeOrMode?: unknown, mode?: string) {
    super(message, typeof causeOrMode === "string" ? undefined : causeOrMode);
    this.#mode = mode ?? (typeof causeOrMode === "string" ? causeOrMode : null);
  }

  /** The mode that was refused. */
  getMode(): string | null {
    return this.#mode;
  }
}

/**
 * The portlet or the portal does not allow the window state that was set.
 *
 * @example
 * try { url.setWindowState("solo"); } catch (error) { if (!(error instanceof WindowStateException)) throw error; }
 */
export class WindowStateException extends PortletException {
  override name = "WindowStateException";
  readonly #state: string | null;

  constructor(message?: string, causeOrState?: unknown, state?: string) {
    super(message, typeof causeOrState === "string" ? undefined : causeOrState);
    this.#state = state ?? (typeof causeOrState === "string" ? causeOrState : null);
  }

  /** The window state that was refused. */
  getState(): string | null {
    return this.#state;
  }
}

/**
 * A read-only preference was set or reset.
 *
 * @example
 * try { preferences.reset("server"); } catch (error) { if (!(error instanceof ReadOnlyException)) throw error; }
 */
export class ReadOnlyException extends PortletException {
  override name = "ReadOnlyException";
}

/**
 * A validator refuses preferences; `store()` rejects with it.
 *
 * @example
 * throw new ValidatorException("Rows must be a number", ["rows"]);
 */
export class ValidatorException extends PortletException {
  override name = "ValidatorException";
  readonly #failedKeys: string[];

  constructor(message: string | Error, failedKeys?: Iterable<string> | null, cause?: unknown);
  /** The order of Java's constructor. */
  constructor(message: string, cause: Error, failedKeys?: Iterable<string> | null);
  constructor(message: string | Error, second?: unknown, third?: unknown) {
    const [failedKeys, cause] = second instanceof Error ? [third, second] : [second, third];
    super(message, cause);
    this.#failedKeys = [...((failedKeys as Iterable<string> | null | undefined) ?? [])];
  }

  getFailedKeys(): string[] {
    return [...this.#failedKeys];
  }
}

/**
 * Takes the portlet out of service: for some seconds, or without them until it is deployed again.
 *
 * @example
 * throw new UnavailableException("The warehouse is closed for stocktaking", 600);
 */
export class UnavailableException extends PortletException {
  override name = "UnavailableException";
  readonly #seconds: number | undefined;

  constructor(message: string, seconds?: number) {
    super(message);
    this.#seconds = seconds;
  }

  isPermanent(): boolean {
    return this.#seconds === undefined;
  }

  /** -1 if it is permanent or there is no estimate. */
  getUnavailableSeconds(): number {
    return this.#seconds !== undefined && this.#seconds > 0 ? this.#seconds : -1;
  }
}

/**
 * A method was called when it is not allowed, such as `store()` during a render.
 *
 * @example
 * await assert.rejects(request.preferences.store(), IllegalStateException);
 */
export class IllegalStateException extends Error {
  override name = "IllegalStateException";
}

/**
 * There is no such resource bundle, or it has no such key.
 *
 * @example
 * try { bundle.getString(key); } catch (error) { if (!(error instanceof MissingResourceException)) throw error; }
 */
export class MissingResourceException extends Error {
  override name = "MissingResourceException";
}

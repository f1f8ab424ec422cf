/**
 * A portlet cannot do what was asked. Any other error has the same effect: it costs one request.
 *
 * @example
 * throw new PortletException("The order service refused the order", error);
 */
export class PortletException extends Error {
  override name = "PortletException";

  constructor(message?: string, cause?: unknown) {
    super(message, cause === undefined ? undefined : { cause });
  }

  getMessage(): string {
    return this.message;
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
}

/**
 * The portlet or the portal does not allow the window state that was set.
 *
 * @example
 * try { url.setWindowState("solo"); } catch (error) { if (!(error instanceof WindowStateException)) throw error; }
 */
export class WindowStateException extends PortletException {
  override name = "WindowStateException";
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

  constructor(message: string, failedKeys?: Iterable<string> | null, cause?: unknown) {
    super(message, cause);
    this.#failedKeys = [...(failedKeys ?? [])];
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

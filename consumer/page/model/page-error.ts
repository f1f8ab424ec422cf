/** A request that is refused. The message is plain text, fit to show the visitor. */
export class PageError extends Error {
  override name = "PageError";
  /** The HTTP status. 401 means that signing in may help. */
  readonly status: number;

  constructor(status: number, message: string, options?: ErrorOptions) {
    super(message, options);
    this.status = status;
  }
}

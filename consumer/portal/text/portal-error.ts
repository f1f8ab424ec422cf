import { UserError } from "../../../src/user-error.js";
import { ENGLISH, type Text, type TextKey, type Values } from "./texts.js";

interface PortalErrorDetails {
  /** Fill the `{name}` blanks of the text. */
  values?: Values;
  /** The form field at fault, if one is. */
  field?: string;
  /** The HTTP status. The default is 400, and 401 sends the visitor to sign in. */
  status?: number;
}

/**
 * A request or a change that the portal refuses. It carries the key of its text, so that a screen can show it in the
 * visitor's language. `message` is the English, which the command line prints.
 */
export class PortalError extends UserError {
  override name = "PortalError";
  readonly key: TextKey;
  readonly values: Values;
  readonly field: string | undefined;
  readonly status: number;

  constructor(key: TextKey, { values = {}, field, status = 400 }: PortalErrorDetails = {}) {
    super(ENGLISH(key, values));
    this.key = key;
    this.values = values;
    this.field = field;
    this.status = status;
  }

  messageIn(text: Text): string {
    return text(this.key, this.values);
  }
}

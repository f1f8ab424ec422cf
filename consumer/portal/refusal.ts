import { UserError } from "../../src/user-error.js";
import english from "./text/en.json" with { type: "json" };
import type { Text, TextKey } from "./text/texts.js";

type Values = Record<string, string | number>;

/** A change that is not made. The command line shows the message; a screen words it in its reader's language. */
export class Refusal extends UserError {
  override name = "Refusal";
  readonly key: TextKey;
  readonly values: Values;
  /** The form field at fault, if one is. */
  readonly field: string | undefined;
  readonly status: number;

  constructor(key: TextKey, details: { values?: Values; field?: string; status?: number } = {}) {
    const { values = {}, field, status = 400 } = details;
    super(english[key].replace(/\{(\w+)\}/g, (blank, name: string) => String(values[name] ?? blank)));
    this.key = key;
    this.values = values;
    this.field = field;
    this.status = status;
  }

  wordedIn(text: Text): string {
    return text(this.key, this.values);
  }
}

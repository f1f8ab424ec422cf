import type { z } from "zod";
import { PortalError, type Text } from "../text/index.js";

/** A form's values, as they were typed or as they start out, and what is wrong with them. */
export class Form {
  readonly text: Text;
  readonly values: URLSearchParams;
  /** By field. What concerns no one field is under the empty name. */
  readonly errors = new Map<string, string>();
  status = 200;
  /** Why {@link attempt} failed, if it did. */
  failure: PortalError | undefined;

  constructor(text: Text, values: URLSearchParams | Record<string, unknown> = {}) {
    this.text = text;
    this.values = values instanceof URLSearchParams ? values : new URLSearchParams();
    if (!(values instanceof URLSearchParams)) this.fill(values);
  }

  /** A list gives several values, and `true` a ticked box. */
  fill(values: Record<string, unknown>): void {
    for (const [name, value] of Object.entries(values)) {
      this.values.delete(name);
      for (const one of [value].flat() as (string | number | boolean | undefined)[])
        if (one !== undefined && one !== false) this.values.append(name, String(one));
    }
  }

  /** Exactly as it was typed, as a password must be. */
  exact(name: string): string {
    return this.values.get(name) ?? "";
  }

  get(name: string): string {
    return this.exact(name).replaceAll("\r\n", "\n").trim();
  }

  optional(name: string): string | undefined {
    return this.get(name) || undefined;
  }

  all(name: string): string[] {
    return this.values.getAll(name);
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  refuse(field: string, message: string, status = 400): void {
    if (!this.errors.has(field)) this.errors.set(field, message);
    this.status = status;
  }

  /** Checks settings that came from this form. `fieldOf` names the field behind a path. */
  check<S extends z.ZodType>(
    schema: S,
    input: unknown,
    fieldOf: (path: string) => string | undefined,
  ): z.output<S> | undefined {
    const result = schema.safeParse(input, { reportInput: true });
    for (const issue of result.error?.issues ?? []) {
      const path = issue.path.join(".");
      const field = fieldOf(path);
      const message = issue.message.replace(/^Invalid (input|option): /, "");
      if (!field) this.refuse("", `${path}: ${message}`);
      else if (issue.input === undefined && issue.code !== "custom") this.refuse(field, this.text("form.required"));
      else this.refuse(field, `${message[0]!.toUpperCase()}${message.slice(1)}.`);
    }
    return this.errors.size ? undefined : result.data;
  }

  /** Runs `work` if the form has no errors, and says whether it was done. A `PortalError` becomes an error of the form. */
  async attempt(work: () => unknown): Promise<boolean> {
    if (this.errors.size) return false;
    try {
      await work();
    } catch (error) {
      if (!(error instanceof PortalError)) throw error;
      this.failure = error;
      this.refuse(error.field ?? "", error.messageIn(this.text), error.status);
    }
    return this.errors.size === 0;
  }
}

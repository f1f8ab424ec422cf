// One call of a tag file, as the tag file sees it.
import { raw, type Html } from "../../text/html.js";
import type { Scopes } from "./scopes.js";
import type { Attributes } from "./urls.js";
import { double, isText, toBoolean, toDouble, toLong, toText } from "./values.js";

const COERCIONS = {
  text: (value: unknown) => (isText(value) ? value : toText(value)),
  boolean: toBoolean,
  long: toLong,
  double: (value: unknown) => double(toDouble(value)),
  any: (value: unknown) => value,
};

interface Variable {
  name: string;
  scope: string;
  callerName: string;
  before: unknown;
}

export class TagCall {
  readonly #variables: Variable[] = [];

  constructor(
    private readonly own: Scopes,
    private readonly caller: Scopes,
    private readonly attributes: Attributes,
    private readonly content: (() => string) | undefined,
  ) {}

  attribute(name: string, type: keyof typeof COERCIONS = "text"): void {
    if (Object.hasOwn(this.attributes, name)) this.own.set(name, COERCIONS[type](this.attributes[name]), "page");
  }

  otherAttributes(name: string, declared: string[]): void {
    this.own.set(name, new Map(Object.entries(this.attributes).filter(([key]) => !declared.includes(key))), "page");
  }

  /** Shares a variable with the calling page, which may name it in an attribute. */
  variable(name: string, scope = "NESTED", nameFrom?: string): void {
    const callerName = nameFrom ? toText(this.attributes[nameFrom]) : name;
    this.#variables.push({ name, scope, callerName, before: this.caller.get(callerName, "page") });
  }

  /** Runs the caller's body, or one of its fragment attributes. */
  invoke(fragment?: string): Html {
    for (const { name, scope, callerName } of this.#variables) {
      if (scope !== "AT_END") this.caller.set(callerName, this.own.get(name, "page"), "page");
    }
    const content = fragment ? (this.attributes[fragment] as (() => string) | undefined) : this.content;
    return raw(content?.() ?? "");
  }

  end(): void {
    for (const { name, scope, callerName, before } of this.#variables) {
      this.caller.set(callerName, scope === "NESTED" ? before : this.own.get(name, "page"), "page");
    }
  }
}

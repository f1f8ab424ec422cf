// Pieces of the JavaScript that the converter writes.

/** An expression, and what is known of its value. `markup` is escaped already, or is the author's own text. */
export interface Code {
  js: string;
  type?: "boolean" | "number" | "text" | "markup";
  /** The value, if it is a constant. */
  literal?: string | number | boolean | null;
  /** The variable and the properties, if it is no more than that. */
  path?: string;
  /** Has an operator outside any brackets. */
  loose?: boolean;
}

/** Eta's scanner does not know `\/`, and `JSON.stringify` writes none. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (c) => `\\u${c.charCodeAt(0).toString(16)}`);
export const textCode = (text: string): Code => ({ js: quote(text), type: "text", literal: text });
export const tight = ({ js, loose }: Code): string => (loose ? `(${js})` : js);

export function asBoolean(code: Code): Code {
  if (typeof code.literal === "string") return { js: String(code.literal.toLowerCase() === "true"), type: "boolean" };
  return code.type === "boolean" ? code : { js: `el.test(${code.js})`, type: "boolean" };
}

/** Marks what the author wrote in the page as markup, so that it is not escaped when it is shown. */
export function trusted(code: Code): Code {
  if (typeof code.literal !== "string" || !/[&<>"']/.test(code.literal)) return code;
  return { js: `raw(${code.js})`, type: "markup" };
}

export function objectCode(entries: Iterable<[string, string]>): string {
  const key = (name: string): string =>
    name === "__proto__" ? `[${quote(name)}]` : /^[A-Za-z_$][\w$]*$/.test(name) ? name : quote(name);
  const members = [...entries].map(([name, js]) => `${key(name)}: ${js}`);
  return members.length ? `{ ${members.join(", ")} }` : "{}";
}

/** A call, without the empty arguments at its end. */
export function callCode(name: string, ...values: (string | undefined)[]): string {
  while (values.length && [undefined, "{}", "[]"].includes(values.at(-1))) values.pop();
  return `${name}(${values.map((value) => value ?? "undefined").join(", ")})`;
}

export const commentCode = (text: string): string => `/* ${text.replaceAll("*/", "*\\/")} */`;

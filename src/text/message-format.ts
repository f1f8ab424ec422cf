// The patterns of java.text.MessageFormat, with those of ChoiceFormat inside them.
import { formatDate, type DateStyle } from "./date-format.js";
import { formatNumber } from "./number-format.js";

interface Argument {
  index: number;
  type: string;
  style: string;
}

/** Text, and the arguments that stand in it. */
export type Message = readonly (string | Argument)[];

const TYPES = ["", "number", "date", "time", "choice"];

/** Reads from after an opening brace. Returns the argument, and where its closing brace is. */
function readArgument(pattern: string, start: number): [Argument, number] {
  const fields = [""];
  let depth = 0;
  let quoted = false;
  for (let i = start; i < pattern.length; i++) {
    const character = pattern[i]!;
    if (character === "'") quoted = !quoted;
    else if (!quoted && character === "{") depth++;
    else if (!quoted && character === "}" && depth-- === 0) {
      const [index = "", name = "", style = ""] = fields;
      const type = name.trim().toLowerCase();
      if (!/^\d+$/.test(index)) throw new SyntaxError(`{${index}} has no argument number, in: ${pattern}`);
      if (!TYPES.includes(type)) throw new SyntaxError(`"${type}" is not number, date, time or choice, in: ${pattern}`);
      return [{ index: Number(index), type, style }, i];
    }
    if (character === "," && !quoted && fields.length < 3) fields.push("");
    else fields[fields.length - 1] += character;
  }
  throw new SyntaxError(`A brace is not closed, in: ${pattern}`);
}

export function parseMessage(pattern: string): Message {
  const parts: (string | Argument)[] = [];
  let text = "";
  let quoted = false;
  for (let i = 0; i < pattern.length; i++) {
    const character = pattern[i]!;
    if (character === "'" && pattern[i + 1] === "'") text += pattern[i++];
    else if (character === "'") quoted = !quoted;
    else if (character !== "{" || quoted) text += character;
    else {
      const [argument, end] = readArgument(pattern, i + 1);
      parts.push(text, argument);
      text = "";
      i = end;
    }
  }
  return [...parts, text];
}

/** The text of the last choice whose limit the number reaches, or else of the first. */
function choose(style: string, number: number): string {
  let chosen: string | undefined;
  for (const choice of style.match(/(?:'[^']*'?|[^'|])+/g) ?? []) {
    const [, written = "", sign, text = ""] = /^([^#<≤]*)([#<≤])(.*)$/s.exec(choice) ?? [];
    const limit = parseFloat(written.replace("∞", "Infinity"));
    if (Number.isNaN(limit)) throw new SyntaxError(`The choice "${choice}" must start with a number and # or <.`);
    if (chosen === undefined || (sign === "<" ? number > limit : number >= limit)) chosen = text;
  }
  return (chosen ?? "").replace(/'('?)/g, "$1");
}

const isNumber = (value: unknown): value is number | bigint => typeof value === "number" || typeof value === "bigint";

function formatArgument({ index, type, style }: Argument, values: readonly unknown[], locale: string): string {
  if (index >= values.length) return `{${index}}`;
  const value = values[index];
  if (value === null || value === undefined) return "null";
  if (type === "") {
    if (isNumber(value)) return formatNumber(value, "", locale);
    if (value instanceof Date) return formatDate(value, { date: "short", time: "short" }, locale);
    return (value as string).toString();
  }
  if (type === "date" || type === "time") {
    if (!isNumber(value) && !(value instanceof Date)) throw new TypeError(`{${index},${type}} needs a Date.`);
    const length = style.trim().toLowerCase() || "medium";
    const named = /^(short|medium|long|full)$/.test(length);
    return formatDate(new Date(Number(value)), named ? { [type]: length as DateStyle } : style, locale);
  }
  if (!isNumber(value)) throw new TypeError(`{${index},${type}} needs a number.`);
  if (type === "number") return formatNumber(value, style, locale);
  const text = choose(style, Number(value));
  return text.includes("{") ? formatMessage(parseMessage(text), values, locale) : text;
}

/** Without a locale, it is the machine's. */
export function formatMessage(message: Message, values: readonly unknown[], locale?: string): string {
  const tag = locale || new Intl.NumberFormat().resolvedOptions().locale;
  return message.map((part) => (typeof part === "string" ? part : formatArgument(part, values, tag))).join("");
}

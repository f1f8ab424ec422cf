// From the expression language to JavaScript that calls the helpers of src/container/jsp/.
import { asBoolean, quote, textCode, tight, trusted, type Code } from "./code.js";
import { Unconvertible } from "./nodes.js";

const TOKEN =
  /\s*("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{L}_$][\p{L}\p{N}_$]*|[<>=!+]=|&&|\|\||->|\S)/gsu;
const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
const WORDS: Record<string, string> = {
  or: "||",
  and: "&&",
  eq: "==",
  ne: "!=",
  lt: "<",
  gt: ">",
  le: "<=",
  ge: ">=",
  div: "/",
  mod: "%",
  not: "!",
};
/** From the loosest to the tightest. */
const LEVELS = [["||"], ["&&"], ["==", "!="], ["<", ">", "<=", ">="], ["+="], ["+", "-"], ["*", "/", "%"]];
const COMPARISONS: Record<string, string> = {
  "==": "el.eq",
  "!=": "!el.eq",
  "<": "el.lt",
  ">": "el.gt",
  "<=": "el.le",
  ">=": "el.ge",
};
const ARITHMETIC: Record<string, string> = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "%": "mod" };

export interface Names {
  callFunction(prefix: string, name: string, values: Code[]): Code;
  /** Told of each variable with the properties that follow it. */
  sawPath(path: string): void;
}

function binary(operator: string, a: Code, b: Code): Code {
  if (operator === "||" || operator === "&&") {
    return { js: `${tight(asBoolean(a))} ${operator} ${tight(asBoolean(b))}`, type: "boolean", loose: true };
  }
  if (operator === "+=") return { js: `el.text(${a.js}, ${b.js})`, type: "text" };
  // Tomcat does not work out the right side of these when the left is null, so it cannot fail then.
  if ((operator === "<" || operator === ">") && b.literal === undefined && !b.path && !/^-\d+$/.test(b.js)) {
    return { js: `${COMPARISONS[operator]}(${a.js}, () => ${b.js})`, type: "boolean" };
  }
  if (operator in COMPARISONS) return { js: `${COMPARISONS[operator]}(${a.js}, ${b.js})`, type: "boolean" };
  return { js: `el.${ARITHMETIC[operator]}(${a.js}, ${b.js})`, type: "number" };
}

const isHarmless = (code: Code): boolean => code.literal !== undefined || (!!code.type && code.type !== "text");

class ExpressionParser {
  readonly #tokens: string[];
  #at = 0;

  constructor(
    private readonly source: string,
    private readonly names: Names,
  ) {
    this.#tokens = [...source.matchAll(TOKEN)].map((match) => match[1]!);
  }

  #fail(): never {
    throw new Unconvertible(`expression \${${this.source.trim()}}`);
  }

  #accept(...wanted: string[]): string | undefined {
    const token = this.#tokens[this.#at] ?? "";
    const operator = Object.hasOwn(WORDS, token) ? WORDS[token]! : token;
    if (!wanted.includes(operator)) return undefined;
    this.#at++;
    return operator;
  }

  #expect(token: string): void {
    if (!this.#accept(token)) this.#fail();
  }

  whole(): Code {
    const code = this.#conditional();
    return this.#at === this.#tokens.length ? code : this.#fail();
  }

  #conditional(): Code {
    const condition = this.#level(0);
    if (!this.#accept("?")) return condition;
    const yes = this.#conditional();
    this.#expect(":");
    const no = this.#conditional();
    const js = `${asBoolean(condition).js} ? ${trusted(yes).js} : ${trusted(no).js}`;
    return { js, loose: true, type: isHarmless(yes) && isHarmless(no) ? "markup" : undefined };
  }

  #level(level: number): Code {
    if (level === LEVELS.length) return this.#unary();
    let code = this.#level(level + 1);
    for (let operator; (operator = this.#accept(...LEVELS[level]!));)
      code = binary(operator, code, this.#level(level + 1));
    return code;
  }

  #unary(): Code {
    const operator = this.#accept("!", "-", "empty");
    if (!operator) return this.#postfix();
    const operand = this.#unary();
    if (operator === "!") return { js: `!${tight(asBoolean(operand))}`, type: "boolean" };
    if (operator === "empty") return { js: `el.empty(${operand.js})`, type: "boolean" };
    return { js: /^[1-9]\d*$/.test(operand.js) ? `-${operand.js}` : `el.negate(${operand.js})`, type: "number" };
  }

  #list(closing: string): Code[] {
    const items: Code[] = [];
    while (!this.#accept(closing)) {
      if (items.length) this.#expect(",");
      items.push(this.#conditional());
    }
    return items;
  }

  #postfix(): Code {
    let base = this.#primary();
    let keys: string[] = [];
    const settled = (): Code => {
      if (base.path) this.names.sawPath(base.path);
      if (keys.length === 0) return base;
      return {
        js: base.path ? `$(${quote(base.path)}, ${keys.join(", ")})` : `el.get(${base.js}, ${keys.join(", ")})`,
      };
    };
    for (let mark; (mark = this.#accept(".", "["));) {
      const key = mark === "[" ? this.#conditional() : textCode(this.#identifier());
      if (mark === "[") this.#expect("]");
      if (this.#accept("(")) {
        if (key.literal === "stream") this.#fail();
        base = { js: `el.call(${[settled(), key, ...this.#list(")")].map(({ js }) => js).join(", ")})` };
        keys = [];
      } else if (base.path && keys.length === 0 && typeof key.literal === "string" && IDENTIFIER.test(key.literal)) {
        base = variable(`${base.path}.${key.literal}`);
      } else keys.push(key.js);
    }
    return settled();
  }

  #identifier(): string {
    const token = this.#tokens[this.#at++] ?? "";
    return IDENTIFIER.test(token) ? token : this.#fail();
  }

  #primary(): Code {
    if (this.#accept("(")) {
      const inner = this.#conditional();
      this.#expect(")");
      return inner;
    }
    if (this.#accept("["))
      return {
        js: `[${this.#list("]")
          .map(({ js }) => js)
          .join(", ")}]`,
      };
    const token = this.#tokens[this.#at] ?? "";
    if (/^(["'].+|\.?\d.*)$/s.test(token)) {
      this.#at++;
      if (/^["']/.test(token)) return textCode(token.slice(1, -1).replace(/\\([\\"'])/g, "$1"));
      const value = Number(token);
      const js = /[.eE]/.test(token) && Number.isInteger(value) ? `el.double(${value})` : String(value);
      return { js, type: "number", literal: value };
    }
    const name = this.#identifier();
    if (name === "null") return { js: name, literal: null };
    if (name === "true" || name === "false") return { js: name, type: "boolean", literal: name === "true" };
    const [colon, functionName, bracket] = this.#tokens.slice(this.#at, this.#at + 3);
    if (
      colon === ":" &&
      bracket === "(" &&
      IDENTIFIER.test(functionName!) &&
      !Object.hasOwn(WORDS, functionName!) &&
      functionName !== "empty"
    ) {
      this.#at += 3;
      return this.names.callFunction(name, functionName!, this.#list(")"));
    }
    // These are Java's own classes, whose static members an expression may name.
    if (/^(Math|Integer|Long|Double|Boolean|String|System)$/.test(name) && colon === ".") this.#fail();
    return variable(name);
  }
}

const variable = (path: string): Code => ({ js: `$(${quote(path)})`, path });

export const translateExpression = (source: string, names: Names): Code => new ExpressionParser(source, names).whole();

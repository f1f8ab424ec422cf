// Descriptors as trees that remember their lines. Elements go by local name, since real files get namespaces wrong.
import { SaxesParser } from "saxes";
import { decodeXml } from "../../text/decode.js";
import { messageOf } from "../../user-error.js";
import { fallbackEncoding } from "../authored-text.js";
import { DeploymentError } from "../errors.js";

const MAX_DEPTH = 64;

/** One file, and the list that its warnings go to. */
export interface Source {
  file: string;
  warnings: string[];
}

export class Element {
  readonly children: Element[] = [];
  rawText = "";
  /** Whether a reader has asked for this element; what none asks for is reported as ignored. */
  #used = false;

  constructor(
    readonly source: Source,
    readonly name: string,
    readonly attributes: Record<string, string>,
    readonly line: number,
    readonly parent?: Element,
  ) {}

  get text(): string {
    return this.rawText.trim();
  }

  /** The text as one line, for names and titles that an editor has wrapped. */
  get phrase(): string {
    return this.text.replace(/[ \t]*[\r\n]\s*/g, " ");
  }

  get where(): string {
    return `${this.source.file}:${this.line}`;
  }

  all(name: string): Element[] {
    const found = this.children.filter((child) => child.name === name);
    for (const child of found) child.#used = true;
    return found;
  }

  one(name: string): Element | undefined {
    const [first, second] = this.all(name);
    second?.warn(`only the first <${name}> in <${this.name}> counts`);
    return first;
  }

  /** The text of a child, or `undefined` if it is missing or empty. */
  optional(name: string): string | undefined {
    return this.one(name)?.phrase || undefined;
  }

  required(name: string): string {
    return this.optional(name) ?? this.fail(`<${this.name}> needs a <${name}>`);
  }

  /** The texts of all children of this name that have one. */
  texts(name: string): string[] {
    return this.all(name).flatMap((child) => child.phrase || []);
  }

  flag(name: string, fallback: boolean): boolean {
    const child = this.one(name);
    if (!child?.text) return fallback;
    if (/^(true|yes|1)$/i.test(child.text)) return true;
    return /^(false|no|0)$/i.test(child.text)
      ? false
      : child.fail(`<${name}> must be true or false, not "${child.text}"`);
  }

  integer(name: string): number | undefined {
    const child = this.one(name);
    if (!child?.text) return undefined;
    if (!/^[-+]?\d{1,10}$/.test(child.text)) child.fail(`<${name}> must be a whole number, not "${child.text}"`);
    return Number(child.text);
  }

  namespaceOf(prefix: string): string | undefined {
    return this.attributes[prefix ? `xmlns:${prefix}` : "xmlns"]?.trim() ?? this.parent?.namespaceOf(prefix);
  }

  warn(message: string): void {
    this.source.warnings.push(`${this.where}: ${message}`);
  }

  fail(message: string): never {
    throw new DeploymentError(`${this.where}: ${message}`);
  }

  /** Warns of every element below this one that no reader asked for. */
  warnOfUnused(reasonFor: (element: Element) => string | undefined = () => undefined): void {
    for (const child of this.children) {
      if (child.#used) child.warnOfUnused(reasonFor);
      else child.warn(`<${child.name}> ${reasonFor(child) ?? `is not known in <${this.name}>`} and is ignored`);
    }
  }
}

function decode(bytes: Buffer, file: string): string {
  try {
    // Blank lines before the XML declaration are a common slip. Blanking the declaration keeps the line numbers.
    return decodeXml(bytes, undefined, fallbackEncoding(bytes)).replace(/^\s*<\?xml\s[^>]*>/, (head) =>
      head.replace(/\S/g, " "),
    );
  } catch (error) {
    const problem = messageOf(error);
    throw new DeploymentError(`${file}:${/^line (\d+)/.exec(problem)?.[1] ?? 1}: ${problem}`);
  }
}

/** Reads a descriptor. A DOCTYPE is passed over: nothing is fetched and no entity of it is expanded. */
export function parseDescriptorXml(bytes: Buffer, source: Source): Element {
  const parser = new SaxesParser();
  const document = new Element(source, "", {}, 1);
  let current = document;
  let line = 1;
  let depth = 0;
  const fail = (problem: string): never => {
    throw new DeploymentError(`${source.file}:${parser.line}: ${problem}`);
  };
  parser.on("error", (error) => {
    const problem = error.message.replace(/^\d+:\d+: |\.$/g, "");
    if (problem !== "attribute without value") fail(`not well-formed XML: ${problem}`);
    source.warnings.push(`${source.file}:${parser.line}: an attribute has no value and is ignored`);
  });
  // The parser has read one character past the name, and is on the next line if that was a line break.
  parser.on("opentagstart", () => (line = parser.column === 0 ? parser.line - 1 : parser.line));
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) fail(`elements are nested more than ${MAX_DEPTH} deep`);
    const element = new Element(source, name.slice(name.indexOf(":") + 1), attributes, line, current);
    current.children.push(element);
    current = element;
  });
  parser.on("closetag", () => {
    depth--;
    current = current.parent!;
  });
  parser.on("text", (text) => (current.rawText += text));
  parser.on("cdata", (text) => (current.rawText += text));
  parser.write(decode(bytes, source.file)).close();
  return document.children[0]!;
}

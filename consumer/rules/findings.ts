import { flatCopy } from "../../src/text/flat-copy.js";

export interface Finding {
  /** A fixed word for the kind of finding, for scripts to match. */
  code: string;
  /** Only an error makes the producer unsound. */
  severity: "error" | "warning" | "note";
  message: string;
  advice: string;
  /** Each place in which it was found, such as `WSRP 2.0, news, wsrp:edit`. */
  where: string[];
}

export const SEVERITIES: Finding["severity"][] = ["error", "warning", "note"];

const MOST_OF_A_CODE = 500;
const MOST_PLACES = 1000;
const LONGEST_MESSAGE = 5000;

/** What has been found so far. The same finding in many places is kept once, with its places. */
export class Findings {
  /** What is being looked at now. */
  place = "WSDL";
  /** Told each time that a rule is broken. */
  onFound: ((finding: Finding, isNew: boolean) => void) | undefined;
  readonly #found = new Map<string, Finding>();
  readonly #counts = new Map<string, number>();
  readonly #mask: (text: string) => string;

  /** A fault may repeat a secret, and reports get pasted into tickets, so every message goes through `mask`. */
  constructor(mask: (text: string) => string) {
    this.#mask = mask;
  }

  error(code: string, message: string, advice: string): void {
    this.#add("error", code, message, advice);
  }

  warning(code: string, message: string, advice: string): void {
    this.#add("warning", code, message, advice);
  }

  note(code: string, message: string, advice: string): void {
    this.#add("note", code, message, advice);
  }

  get hasErrors(): boolean {
    return this.list()[0]?.severity === "error";
  }

  /** The gravest come first. */
  list(): Finding[] {
    return [...this.#found.values()].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  }

  #add(severity: Finding["severity"], code: string, text: string, advice: string): void {
    const message = flatCopy(this.#mask(text).slice(0, LONGEST_MESSAGE).toWellFormed());
    const kind = `${severity} ${code}`;
    const known = this.#found.get(kind + message);
    const finding = known ?? { code, severity, message, advice, where: [] };
    if (finding.where.length < MOST_PLACES && !finding.where.includes(this.place)) finding.where.push(this.place);
    const count = this.#counts.get(kind) ?? 0;
    const isNew = !known && count < MOST_OF_A_CODE;
    if (isNew) {
      this.#counts.set(kind, count + 1);
      this.#found.set(kind + message, finding);
    }
    this.onFound?.(finding, isNew);
  }
}

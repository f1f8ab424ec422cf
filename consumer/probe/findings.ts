import { adviceFor, describeFailure, isAuthenticationFailure } from "../client/advice.js";
import { failureOf } from "../client/call-error.js";
import { SetupError } from "../client/remote/setup-error.js";
import type { Finding } from "./report.js";

const MOST_FINDINGS = 500;
const SEVERITIES: Finding["severity"][] = ["error", "warning", "note"];
const SHORTEST_SECRET = 4;

/** Advice names the portal's settings. These are the probe's flags for them. */
const FLAGS: [setting: string, flag: string][] = [
  ["(basic", "--user"],
  ["tls.ca", "--ca"],
  ["tls.certificate", "--certificate and --key"],
  ["timeoutSeconds", "--timeout"],
  ["set proxy", "--proxy"],
];

/** What has been found so far. The same finding in many places is kept once, with its places. */
export class Findings {
  /** Where the probe is now. */
  place = "WSDL";
  readonly #found = new Map<string, Finding>();
  readonly #counts = { error: 0, warning: 0, note: 0 };
  readonly #secrets: string[];

  /** A fault may repeat one of the `secrets`, and reports get pasted into tickets. */
  constructor(secrets: (string | undefined)[] = []) {
    this.#secrets = secrets.filter((secret): secret is string => (secret?.length ?? 0) >= SHORTEST_SECRET);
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

  /** A call that failed. Trouble with TLS or credentials has a code of its own, whichever call met it. */
  failure(code: string, error: unknown): void {
    const cause = error instanceof SetupError ? error.cause : error;
    const known = isAuthenticationFailure(cause) ? "authentication" : failureOf(error) === "tls" ? "tls" : code;
    const advice = error instanceof SetupError ? error.advice : adviceFor(error);
    const flags = FLAGS.filter(([setting]) => advice.includes(setting)).map(([, flag]) => flag);
    this.error(
      known,
      describeFailure(error),
      flags.length ? `${advice} Here, use --config, or ${flags.join(" or ")}.` : advice,
    );
  }

  /** The gravest come first. */
  list(): Finding[] {
    return [...this.#found.values()].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  }

  #add(severity: Finding["severity"], code: string, text: string, advice: string): void {
    const message = this.#secrets.reduce((masked, secret) => masked.replaceAll(secret, "***"), text);
    const known = this.#found.get(code + message);
    if (known && !known.where.includes(this.place)) known.where.push(this.place);
    if (known || this.#counts[severity]++ >= MOST_FINDINGS) return;
    this.#found.set(code + message, { code, severity, message, advice, where: [this.place] });
  }
}

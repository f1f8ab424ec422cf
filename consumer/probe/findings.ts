import { adviceFor, describeFailure, isAuthenticationFailure } from "../client/advice.js";
import { failureOf } from "../client/call-error.js";
import { SetupError } from "../client/remote/setup-error.js";
import { Findings } from "../rules/findings.js";

const SHORTEST_SECRET = 4;

/** Advice names the portal's settings. These are the probe's flags for them. */
const FLAGS: [setting: string, flag: string][] = [
  ["(basic", "--user"],
  ["tls.ca", "--ca"],
  ["tls.certificate", "--certificate and --key"],
  ["timeoutSeconds", "--timeout"],
  ["set proxy", "--proxy"],
];

/** Findings of the probe, which knows its own secrets and can say which of its flags would mend a failed call. */
export class ProbeFindings extends Findings {
  constructor(secrets: (string | undefined)[]) {
    const known = secrets.filter((secret): secret is string => (secret?.length ?? 0) >= SHORTEST_SECRET);
    super((text) => known.reduce((masked, secret) => masked.replaceAll(secret, "***"), text));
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
}

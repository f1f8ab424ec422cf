// What an application does that works less well than its author will think. Each is logged once for its line.
import type { Log } from "../../observe/log.js";
import { formatLocation, traceToSource } from "../loading/source-lines.js";

/** Messages may hold names that come from requests. */
const MOST_LOGGED = 500;

export class Mistakes {
  readonly #logged = new Set<string>();

  constructor(
    private readonly application: string,
    private readonly authoring: boolean,
    private readonly log: Log,
  ) {}

  /** A value will not come back as it was given. Authors get an error; in production the portlet goes on. */
  loses(portlet: string, message: string): void {
    if (this.authoring) throw new TypeError(message);
    this.warn(portlet, message);
  }

  /** A call that passes here and would not in Java. Only authors hear of it. */
  javaRefuses(portlet: string, what: string): void {
    if (this.authoring) this.warn(portlet, `A Java container would refuse ${what}.`);
  }

  warn(portlet: string, message: string): void {
    if (this.#logged.size >= MOST_LOGGED) return;
    const at = formatLocation(traceToSource(new Error()).location);
    const text = at ? `${at}: ${message}` : message;
    if (this.#logged.has(text)) return;
    this.#logged.add(text);
    this.log.warn({ application: this.application, portlet, at }, text);
  }
}

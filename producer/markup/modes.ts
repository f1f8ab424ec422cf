import type { PortletDefinition } from "../../src/container/definitions.js";

/** Each vendor has its own prefix for custom names, so only the last part counts. */
const lastPart = (wireName: string): string => wireName.slice(wireName.lastIndexOf(":") + 1).toLowerCase();

/** The names of modes, or of window states: `edit` to a portlet, and `wsrp:edit` on the wire. */
export class Naming {
  readonly #kind: "modes" | "windowStates";
  readonly #standard: Map<string, string>;
  readonly #customPrefix: string;

  constructor(kind: "modes" | "windowStates", standard: string[], customPrefix: string) {
    this.#kind = kind;
    this.#standard = new Map(standard.map((name) => [name, `wsrp:${name}`]));
    this.#customPrefix = customPrefix;
  }

  isStandard(name: string): boolean {
    return this.#standard.has(name);
  }

  /** A descriptor may also give a custom name as a whole URI. */
  read(wireName: string, portlet: PortletDefinition): string {
    const whole = wireName.toLowerCase();
    return portlet.supports.some((support) => support[this.#kind].includes(whole)) ? whole : lastPart(wireName);
  }

  /** A custom name is spelt as the consumer spelt it, or else as Oracle's portals do. */
  write(name: string, spellings: readonly string[] = []): string {
    return (
      this.#standard.get(name) ??
      spellings.find((spelling) => lastPart(spelling) === name || spelling.toLowerCase() === name) ??
      (name.includes(":") ? name : this.#customPrefix + name)
    );
  }

  /** What a portlet may change to: what the request allows, else what the consumer announced, else anything. */
  allowed(
    valid: string[] | undefined,
    announced: string[] | undefined,
    portlet: PortletDefinition,
  ): string[] | undefined {
    if (valid) return valid.map((name) => this.read(name, portlet));
    if (!announced?.length) return undefined;
    return [...this.#standard.keys(), ...announced.map((name) => this.read(name, portlet))];
  }
}

export const MODES = new Naming("modes", ["view", "edit", "help", "preview"], "urn:javax:portlet:mode:custom:");
export const WINDOW_STATES = new Naming(
  "windowStates",
  ["normal", "minimized", "maximized", "solo"],
  "urn:javax:portlet:state:custom:",
);

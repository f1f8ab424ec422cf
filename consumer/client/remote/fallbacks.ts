// What to ask for instead, after a producer has answered UnsupportedLocale, UnsupportedMimeType, UnsupportedMode or
// UnsupportedWindowState, or has crashed for want of an optional element.
import { LRUCache } from "lru-cache";
import { SoapFault, WsrpFault, type FaultName } from "../../../src/protocol/faults.js";
import type { MarkupParams, PortletDescription } from "../../../src/protocol/types.js";
import { matchLocale } from "../../../src/text/locale.js";

const FIELDS = ["locales", "mimeTypes", "mode", "windowState", "padding"] as const;
export type Field = (typeof FIELDS)[number];

/** The parts of a request that a producer may refuse. */
export interface Wishes extends Pick<MarkupParams, "locales" | "mimeTypes" | "mode" | "windowState"> {
  /**
   * Optional elements to send although there is nothing to say in them. eXo reads `sessionParams` and
   * `navigationalContext` without checking that they are there, and some builds of WSRP4J the `userContext`.
   */
  padding?: "contexts" | "contexts and user";
}

const FIELD_OF: Partial<Record<FaultName, Field>> = {
  UnsupportedLocale: "locales",
  UnsupportedMimeType: "mimeTypes",
  UnsupportedMode: "mode",
  UnsupportedWindowState: "windowState",
};

/** Visitors choose their locales, so what is remembered needs a bound. */
const MOST_REMEMBERED = 2000;

/** The part of the request that a fault objects to. */
export function refusedField(error: unknown): Field | undefined {
  if (!(error instanceof SoapFault)) return undefined;
  const field = error instanceof WsrpFault ? FIELD_OF[error.fault] : undefined;
  return field ?? (error.message.includes("NullPointerException") ? "padding" : undefined);
}

/** Only the forms `xx` and `xx-YY`, which are all that GateIn reads: `zh-Hans-CN` gives `zh-CN`, and `fil` nothing. */
function plainLocales(locales: readonly string[]): string[] {
  const plain = locales.flatMap((locale) => {
    const [, language, region] = /^([a-z]{2})(?:-[a-z]{3})?(?:-[a-z]{4})?(?:-([a-z]{2}))?(?:-|$)/i.exec(locale) ?? [];
    return language ? language.toLowerCase() + (region ? `-${region.toUpperCase()}` : "") : [];
  });
  return plain.length ? [...new Set(plain)] : ["en"];
}

/** The values to try for a field, the closest to the wanted one first. */
function alternatives(field: Field, wanted: Wishes, portlet: PortletDescription | undefined): Wishes[Field][] {
  const types = portlet?.markupTypes ?? [];
  switch (field) {
    case "locales": {
      const plain = plainLocales(wanted.locales);
      const declared = types.flatMap((type) => type.locales ?? []).filter((locale) => locale !== "*");
      const nearest = matchLocale(wanted.locales, declared) ?? declared[0];
      return [plain, [plain[0]!.slice(0, 2)], ...(nearest ? [[nearest]] : []), ["en"]];
    }
    case "mimeTypes": {
      // Some producers compare types as text, so `text/html` does not match their own `text/html; charset=UTF-8`.
      const declared = types.map((type) => type.mimeType).filter((type) => /html|\*|^text\/plain/i.test(type));
      return [...(declared.length ? [declared] : []), ["text/html"], ["*/*"]];
    }
    case "mode":
      return ["wsrp:view"];
    case "windowState":
      return wanted.windowState === "wsrp:solo" ? ["wsrp:maximized", "wsrp:normal"] : ["wsrp:normal"];
    case "padding":
      return ["contexts", "contexts and user"];
  }
}

/** One call's search for wishes that the producer accepts. */
export class Negotiation {
  /** What to send next. */
  current: Wishes;
  readonly wanted: Wishes;
  readonly portlet: string;
  readonly user: string | undefined;
  /** The values that the producer has refused in this call. */
  readonly refused: string[] = [];

  constructor(wanted: Wishes, portlet: string, user: string | undefined) {
    this.current = this.wanted = wanted;
    this.portlet = portlet;
    this.user = user;
  }

  /** Moves on to the next value for a refused field. False means that none is left. */
  giveWay(field: Field, description: PortletDescription | undefined): boolean {
    this.refused.push(String(this.current[field]));
    const next = alternatives(field, this.wanted, description).find((value) => !this.refused.includes(String(value)));
    if (next) this.current = { ...this.current, [field]: next };
    return next !== undefined;
  }
}

/** Remembers what one producer accepted after a refusal, so that the next call asks for that at once. */
export class Fallbacks {
  readonly #accepted: LRUCache<string, NonNullable<Wishes[Field]>>;
  #needsPlainLocales = false;

  /** A portlet's refusals are forgotten after `seconds`, since it may have been deployed again. */
  constructor(seconds: number) {
    this.#accepted = new LRUCache({ max: MOST_REMEMBERED, ttl: Math.ceil(seconds * 1000) });
  }

  start(wanted: Wishes, portlet: string, user: string | undefined): Negotiation {
    const negotiation = new Negotiation(wanted, portlet, user);
    if (this.#needsPlainLocales) negotiation.current = { ...wanted, locales: plainLocales(wanted.locales) };
    if (this.#accepted.size === 0) return negotiation;
    for (const field of FIELDS) {
      const accepted = this.#accepted.get(keyOf(field, negotiation));
      if (accepted) negotiation.current = { ...negotiation.current, [field]: accepted };
    }
    return negotiation;
  }

  /** Takes note of a negotiation that has ended in an answer. */
  remember(negotiation: Negotiation): void {
    const { current, wanted, refused } = negotiation;
    if (refused.length === 0) return;
    for (const field of FIELDS) {
      const accepted = String(current[field]);
      if (accepted === String(wanted[field])) continue;
      if (field === "locales" && accepted === String(plainLocales(wanted.locales))) this.#needsPlainLocales = true;
      else this.#accepted.set(keyOf(field, negotiation), current[field]);
    }
  }

  forget(): void {
    this.#accepted.clear();
    this.#needsPlainLocales = false;
  }
}

/** A portlet may refuse a mode or a window state to one user and not to another, so those are kept for each user. */
function keyOf(field: Field, { wanted, portlet, user }: Negotiation): string {
  if (field === "padding") return field;
  const isPersonal = field === "mode" || field === "windowState";
  return JSON.stringify([portlet, field, wanted[field], isPersonal && user]);
}

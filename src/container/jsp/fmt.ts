// `fmt` in a converted page: JSTL's formatting tags, and Spring's messages.
import { MessageFormat, PortletException, type ResourceBundle } from "../../portlet/index.js";
import { formatDate, type DateStyle } from "../../text/date-format.js";
import { escapeHtml, type Html } from "../../text/html.js";
import { toLanguageTag } from "../../text/locale.js";
import { formatNumber } from "../../text/number-format.js";
import { parseDate, parseNumber } from "./parse-formatted.js";
import type { Exchange, Scope, Scopes } from "./scopes.js";
import { escapeAsAsked } from "./spring.js";
import type { Attributes } from "./urls.js";
import {
  isNull,
  isNumber,
  isText,
  MarkedText,
  plain,
  toBoolean,
  toDouble,
  toLong,
  toMarkup,
  toText,
  trim,
} from "./values.js";

/** Throws if there is no such bundle. */
export type FindBundle = (name: string, locale: string) => ResourceBundle;

/** JSTL keeps its settings in the scopes, under names that start with this and end with the scope's. */
const SETTING = "javax.servlet.jsp.jstl.fmt.";

/** What the `fmt:bundle` and `fmt:timeZone` tags around a place have set. */
interface Enclosing {
  bundle?: string;
  prefix?: string;
  timeZone?: string;
}

/** The bundle's text is the author's and may hold markup. The arguments may be anyone's. */
function fill(pattern: string, values: unknown[], locale: string, patternMarkup = pattern): Html {
  if (values.length === 0) return new MarkedText(pattern, patternMarkup);
  const isFormatted = (value: unknown): boolean => isNull(value) || isNumber(value) || value instanceof Date;
  const format = (text: string, write: (value: unknown) => string): string =>
    new MessageFormat(text, locale).format(values.map((value) => (isFormatted(value) ? plain(value) : write(value))));
  const text = format(pattern, toText);
  return new MarkedText(text, patternMarkup === pattern ? format(pattern, toMarkup) : escapeHtml(text));
}

export class Formats {
  #enclosing: Enclosing = {};
  #messageSource = { basenames: [] as string[], useCodeAsDefaultMessage: false };
  #htmlEscape: unknown;

  constructor(
    private readonly exchange: Exchange,
    private readonly scopes: Scopes,
    private readonly findBundle: FindBundle,
  ) {}

  /** A tag file has its own page scope, and knows nothing of the tags around its call. */
  forScopes(scopes: Scopes): Formats {
    return new Formats(this.exchange, scopes, this.findBundle);
  }

  #setting(name: string): string {
    const context = this.exchange.config.getPortletContext();
    return toText(this.scopes.find(SETTING + name, true) ?? context.getInitParameter(SETTING + name));
  }

  /** `name` is `locale`, `timeZone` or `localizationContext`, which is a bundle's name. */
  set(name: string, value: unknown, scope: Scope = "page"): void {
    this.scopes.set(`${SETTING}${name}.${scope}`, toText(value), scope);
  }

  within(enclosing: Enclosing, body: () => void): void {
    const outer = this.#enclosing;
    this.#enclosing = { ...outer, ...(enclosing.bundle && { prefix: "" }), ...enclosing };
    try {
      body();
    } finally {
      this.#enclosing = outer;
    }
  }

  #locale(given?: unknown): string {
    return toLanguageTag(toText(given) || this.#setting("locale")) ?? this.exchange.request.getLocale();
  }

  #timeZone(given: unknown): string | undefined {
    const zone = toText(given) || toText(this.#enclosing.timeZone) || this.#setting("timeZone");
    // Intl knows an offset only as the name of a zone, whose sign is the other way round.
    const [, sign, hours] = /^GMT([+-])0?(\d+?)(?::?00)?$/.exec(zone) ?? [];
    return sign ? `Etc/GMT${sign === "+" ? "-" : "+"}${hours}` : zone || undefined;
  }

  /** The first text for the key in these bundles, or with none in the portlet's own. */
  #lookUp(key: string, bundles: unknown[], locale: string): string | undefined {
    for (const name of bundles.length ? bundles : [this.exchange.config.getResourceBundle(locale)]) {
      let bundle: ResourceBundle;
      try {
        bundle = isText(name) ? this.findBundle(toText(name), locale) : (name as ResourceBundle);
      } catch (error) {
        if ((error as Error).name === "MissingResourceException") continue;
        throw error;
      }
      if (bundle.containsKey(key)) return bundle.getObject(key);
    }
    return undefined;
  }

  message(key: unknown, values: unknown[] = [], bundle?: unknown): Html {
    const name = toText(key) && toText(bundle ? "" : this.#enclosing.prefix) + toText(key);
    const chosen = bundle || this.#enclosing.bundle || this.#setting("localizationContext");
    const pattern = this.#lookUp(name, chosen ? [chosen] : this.#messageSource.basenames, this.#locale());
    if (pattern === undefined) return new MarkedText(`???${name}???`, `???${escapeHtml(name)}???`);
    return fill(pattern, values, this.#locale());
  }

  formatNumber(value: unknown, attributes: Attributes = {}): string | null {
    if (toText(value) === "") return null;
    const type = toText(attributes.type).toLowerCase().replace("number", "");
    const count = (name: string): number | undefined => (name in attributes ? toLong(attributes[name]) : undefined);
    return formatNumber(toDouble(value), toText(attributes.pattern) || type, this.#locale(), {
      currency: toText(attributes.currencyCode) || undefined,
      currencySymbol:
        "currencySymbol" in attributes && !attributes.currencyCode ? toText(attributes.currencySymbol) : undefined,
      grouping: "groupingUsed" in attributes ? toBoolean(attributes.groupingUsed) : undefined,
      minIntegerDigits: count("minIntegerDigits"),
      minFractionDigits: count("minFractionDigits"),
      maxFractionDigits: count("maxFractionDigits"),
    });
  }

  formatDate(value: unknown, attributes: Attributes = {}): string | null {
    if (isNull(value)) return null;
    if (!(value instanceof Date)) throw new TypeError(`fmt.formatDate needs a Date, and got a ${typeof value}.`);
    const type = toText(attributes.type).toLowerCase() || "date";
    const style = (name: string): DateStyle =>
      (toText(attributes[name]).toLowerCase().replace("default", "") || "medium") as DateStyle;
    const styles = {
      date: type === "time" ? undefined : style("dateStyle"),
      time: type === "date" ? undefined : style("timeStyle"),
    };
    return formatDate(value, toText(attributes.pattern) || styles, this.#locale(), this.#timeZone(attributes.timeZone));
  }

  parseNumber(value: unknown, attributes: Attributes = {}): number | null {
    if (toText(value) === "") return null;
    const form = toText(attributes.pattern) || toText(attributes.type).toLowerCase();
    const number = parseNumber(toText(value), this.#locale(attributes.parseLocale), /^[^#0n]/.test(form));
    const whole = toBoolean(attributes.integerOnly) ? Math.trunc(number) : number;
    return /%|percent/.test(form) ? whole / 100 : whole;
  }

  parseDate(value: unknown, attributes: Attributes): Date | null {
    const locale = this.#locale(attributes.parseLocale);
    const text = trim(toText(value));
    return text ? parseDate(text, toText(attributes.pattern), locale, this.#timeZone(attributes.timeZone)) : null;
  }

  /** The bundles of Spring's `messageSource`, which `message` also reads if no other is set. */
  messageSource(basenames: string[], { useCodeAsDefaultMessage = false } = {}): void {
    this.#messageSource = { basenames, useCodeAsDefaultMessage };
  }

  defaultHtmlEscape(value: unknown): void {
    this.#htmlEscape = value;
  }

  springMessage(code: unknown, attributes: Attributes = {}, more: unknown[] = []): Html {
    const given = attributes.arguments ?? [];
    const parts = isText(given) ? toText(given).split(toText(attributes.argumentSeparator ?? ",")) : [given].flat();
    const values = [...(toText(given) ? parts : []), ...more];
    const { basenames, useCodeAsDefaultMessage } = this.#messageSource;
    const locale = this.exchange.request.getLocale();
    const pattern = this.#lookUp(toText(code), basenames, locale);
    const fallback = attributes.text ?? (useCodeAsDefaultMessage || "text" in attributes ? toText(code) : undefined);
    if (pattern === undefined && fallback === undefined) {
      throw new PortletException(`There is no message ${JSON.stringify(toText(code))} for the locale ${locale}.`);
    }
    const message =
      pattern === undefined
        ? fill(toText(fallback), values, locale, toMarkup(fallback))
        : fill(pattern, values, locale);
    return this.escape(message, attributes);
  }

  escape(value: Html, attributes: Attributes = {}): Html {
    const byDefault =
      this.#htmlEscape ?? this.exchange.config.getPortletContext().getInitParameter("defaultHtmlEscape");
    return escapeAsAsked(value, { htmlEscape: byDefault, ...attributes });
  }
}

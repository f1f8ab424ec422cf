// Numbers as java.text.NumberFormat and DecimalFormat write them, with the symbols that Intl has for a locale.

export interface NumberOptions {
  /** An ISO 4217 code. The default is the currency of the locale's country. */
  currency?: string;
  currencySymbol?: string;
  /** These take the place of what the style says. */
  grouping?: boolean;
  minIntegerDigits?: number;
  minFractionDigits?: number;
  maxFractionDigits?: number;
}

const EURO = "AT BE CY DE EE ES FI FR GR HR IE IT LT LU LV MC MT NL PT SI SK".split(" ");
/** Intl does not say which currency a country has. Each of these codes starts with its country's. */
const CURRENCIES = `AED ARS AUD BGN BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR ISK JPY KRW MXN MYR NOK
  NZD PEN PHP PLN RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR`.split(/\s+/);

function currencyOf(locale: string): string {
  const { region = "" } = new Intl.Locale(locale);
  return EURO.includes(region) ? "EUR" : (CURRENCIES.find((code) => code.slice(0, 2) === region) ?? "XXX");
}

/** Java decides a tie by the binary value, so 0.15 rounds to 0.1. Intl sees that value only if given its digits. */
function exactly(value: number | bigint, fractionDigits: number): number | bigint {
  if (typeof value === "bigint" || !Number.isFinite(value) || Number(value.toFixed(fractionDigits)) === value) {
    return value;
  }
  return value.toPrecision(40) as unknown as number;
}

/** As in Java, a new most lowers the least, and then a new least raises the most. */
function fractionDigits(least: number, most: number, wanted: NumberOptions): [least: number, most: number] {
  const { maxFractionDigits = most, minFractionDigits = Math.min(least, maxFractionDigits) } = wanted;
  return [Math.min(minFractionDigits, 20), Math.min(Math.max(minFractionDigits, maxFractionDigits), 20)];
}

function write(value: number | bigint, locale: string, options: Intl.NumberFormatOptions): string {
  const format = new Intl.NumberFormat(locale, { roundingMode: "halfEven", useGrouping: true, ...options } as object);
  return format.format(exactly(value, format.resolvedOptions().maximumFractionDigits ?? 0));
}

/** Java multiplies first, in floating point. */
const times = (value: number | bigint, factor: number): number | bigint =>
  typeof value === "bigint" ? value * BigInt(factor) : value * factor;

const AFFIX = String.raw`(?:'[^']*'|[^#0,.;'])*`;
const PATTERN = new RegExp(
  String.raw`^(${AFFIX})([#,]*[0,]*)(?:(\.)(0*)(#*))?(?:E(0+))?(${AFFIX})(?:;(?:(${AFFIX})[#0,.]*(?:E0+)?(${AFFIX})))?$`,
);

function symbolsOf(locale: string, currency: string): (type: string) => string {
  const parts = [
    ...new Intl.NumberFormat(locale).formatToParts(-1234567.5),
    ...new Intl.NumberFormat(locale, { style: "currency", currency }).formatToParts(1),
  ];
  return (type) => parts.find((part) => part.type === type)?.value ?? "";
}

/** The power of ten that leaves the mantissa with the pattern's whole digits, or is a multiple of their most. */
function exponentOf(size: number, least: number, most: number): number {
  if (size === 0) return 0;
  const power = Number(size.toExponential().split("e")[1]);
  return most > least && most > 1 ? Math.floor(power / most) * most : power - least + 1;
}

function byPattern(
  value: number | bigint,
  pattern: string,
  locale: string,
  currency: string,
  wanted: NumberOptions,
): string {
  const match = PATTERN.exec(pattern);
  if (!match) throw new SyntaxError(`${JSON.stringify(pattern)} is no pattern for a number.`);
  const [, prefix = "", whole = "", point, zeros = "", hashes = "", exponentZeros, suffix = "", ...negative] = match;
  if (Number.isNaN(value)) return "NaN";
  const symbol = symbolsOf(locale, currency);
  const signs = (prefix + suffix).replace(/'[^']*'/g, "");
  const scaled = times(value, signs.includes("%") ? 100 : signs.includes("‰") ? 1000 : 1);
  const isNegative = scaled < 0 || Object.is(scaled, -0);
  let size = isNegative ? -scaled : scaled;

  const places = whole.replaceAll(",", "");
  let leastWhole = places.replaceAll("#", "").length;
  let leastFraction = zeros.length;
  // Java reads `#.##` as `0.##`, and `.##` as `.0#`.
  if (point && !leastWhole && !leastFraction) [leastWhole, leastFraction] = places ? [1, 0] : [0, hashes ? 1 : 0];
  let exponent = "";
  if (exponentZeros && size !== Infinity) {
    const power = exponentOf(Number(size), leastWhole, places.length);
    size = Number(
      Number(size)
        .toExponential()
        .replace(/e.*/, (e) => `e${Number(e.slice(1)) - power}`),
    );
    exponent = `E${power < 0 ? symbol("minusSign") : ""}${String(Math.abs(power)).padStart(exponentZeros.length, "0")}`;
  }
  const [minimumFractionDigits, maximumFractionDigits] = fractionDigits(
    leastFraction,
    zeros.length + hashes.length,
    wanted,
  );
  const [integer = "", fraction = ""] = write(size, "en-US", {
    useGrouping: false,
    minimumFractionDigits,
    maximumFractionDigits,
  }).split(".");
  let digits = integer.replace(/^0/, "").padStart(wanted.minIntegerDigits ?? leastWhole, "0") || (fraction ? "" : "0");
  const groupSize = whole.includes(",") ? whole.length - whole.lastIndexOf(",") - 1 : 0;
  if (groupSize && wanted.grouping !== false)
    digits = digits.replace(new RegExp(`\\B(?=(\\d{${groupSize}})+$)`, "g"), symbol("group"));
  if (fraction || (point && !zeros && !hashes)) digits += symbol("decimal") + fraction;

  const hasOwn = negative[0] !== undefined && (negative[0] !== prefix || negative[1] !== suffix);
  const [before = "", after = ""] = !isNegative ? [prefix, suffix] : hasOwn ? negative : [`-${prefix}`, suffix];
  const expand = (affix: string): string =>
    affix.replace(/(?:'[^']*')+|¤¤?|-/g, (sign) => {
      if (sign.startsWith("'")) return sign.replace(/'('?)/g, "$1");
      return sign === "¤¤" ? currency : symbol(sign === "¤" ? "currency" : "minusSign");
    });
  return expand(before) + (size === Infinity ? "∞" : digits + exponent) + expand(after);
}

function byStyle(
  value: number | bigint,
  locale: string,
  style: Intl.NumberFormatOptions,
  wanted: NumberOptions,
): string {
  const usual = new Intl.NumberFormat(locale, style).resolvedOptions();
  const [least, most] = fractionDigits(usual.minimumFractionDigits ?? 0, usual.maximumFractionDigits ?? 0, wanted);
  return write(style.unit === "percent" ? times(value, 100) : value, locale, {
    ...style,
    useGrouping: wanted.grouping ?? true,
    minimumIntegerDigits: wanted.minIntegerDigits || 1,
    minimumFractionDigits: least,
    maximumFractionDigits: most,
  });
}

/** `style` is empty, `integer`, `currency`, `percent`, or a DecimalFormat pattern such as `#,##0.00`. */
export function formatNumber(
  value: number | bigint,
  style: string,
  locale: string,
  wanted: NumberOptions = {},
): string {
  const { currency = currencyOf(locale), currencySymbol } = wanted;
  const named = new Map<string, Intl.NumberFormatOptions>([
    ["", {}],
    ["integer", { maximumFractionDigits: 0 }],
    ["currency", { style: "currency", currency }],
    ["percent", { style: "unit", unit: "percent", maximumFractionDigits: 0 }],
  ]).get(style.trim().toLowerCase());
  const text = named ? byStyle(value, locale, named, wanted) : byPattern(value, style, locale, currency, wanted);
  return currencySymbol === undefined
    ? text
    : text.replace(symbolsOf(locale, currency)("currency"), () => currencySymbol);
}

// `fmt:parseNumber` and `fmt:parseDate`: from text in a locale's form back to a value.
import { formatDate } from "../../text/date-format.js";

function refuse(text: string, kind: string): never {
  throw new TypeError(`Cannot read ${JSON.stringify(text.slice(0, 60))} as ${kind}.`);
}

/** As in Java, it reads as far as it can. `hasAffix` lets a currency sign or the like come first. */
export function parseNumber(text: string, locale: string, hasAffix: boolean): number {
  const parts = new Intl.NumberFormat(locale).formatToParts(1234567.5);
  const symbol = (type: string): string => parts.find((part) => part.type === type)?.value ?? "";
  const bare = text.replaceAll(symbol("group"), "").replaceAll(".", symbol("decimal") === "." ? "." : " ");
  const [, sign, affix, digits] =
    /^(-?)([^\d.-]*)(-?(?:\d+\.?\d*|\.\d+))/.exec(bare.replace(symbol("decimal"), ".")) ?? [];
  return digits && (hasAffix || !affix) ? Number(sign + digits) : refuse(text, "a number");
}

/** The letters of a date pattern that `parseDate` reads. */
export const READABLE_DATE_PATTERN = /^('[^']*'|[yMdHhmsSaEzZX]|[^A-Za-z'])*$/;

const wallTime = (time: number, timeZone: string | undefined): number =>
  Date.parse(formatDate(new Date(time), "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'", "en", timeZone));

export function parseDate(text: string, pattern: string, locale: string, timeZone?: string): Date {
  const letters: string[] = [];
  const literal = (part: string): string => part.replace(/[^\w\s]/g, "\\$&");
  const source = pattern.replace(/'([^']*)'|([A-Za-z])\2*|./g, (run, quoted?: string, letter?: string, at = 0) => {
    if (!letter) return literal(quoted === "" ? "'" : (quoted ?? run));
    letters.push(letter);
    if ("zZX".includes(letter)) return "([A-Z]*(?:[+-]\\d\\d:?\\d*)?)";
    if ("aE".includes(letter) || /^MMM/.test(run)) return "([\\p{L}.]+)";
    // Only a field that another follows at once has a fixed width.
    return /[A-Za-z]/.test(pattern.charAt((at as number) + run.length)) ? `(\\d{${run.length}})` : "(\\d+)";
  });
  const match =
    new RegExp(`^${source.replace(/\\([^.*+?^${}()|[\]\\/\w])/g, "$1")}`, "u").exec(text) ?? refuse(text, pattern);
  const field = (letter: string): string | undefined =>
    letters.includes(letter) ? match[letters.indexOf(letter) + 1] : undefined;
  const number = (letter: string, fallback = 0): number => Number(field(letter) ?? fallback);
  const isNamed = (month: number, name: string, run: string, hour = 0): boolean =>
    formatDate(new Date(Date.UTC(2001, month, 1, hour)), run, locale, "UTC").toLowerCase() === name.toLowerCase();

  const months = [...Array(12).keys()];
  const month = Number.isNaN(number("M"))
    ? months.findIndex((each) => isNamed(each, field("M")!, "MMM") || isNamed(each, field("M")!, "MMMM"))
    : number("M", 1) - 1;
  const latest = new Date().getFullYear() + 20;
  const year =
    field("y")?.length === 2 && !pattern.includes("yyy") ? latest - ((latest - number("y")) % 100) : number("y", 1970);
  const hour = field("H") ? number("H") : (number("h") % 12) + (isNamed(0, field("a") ?? "", "a", 13) ? 12 : 0);
  const wall = Date.UTC(year, month, number("d", 1), hour, number("m"), number("s"), number("S"));
  const zone = field("z") ?? field("Z") ?? field("X");
  const time =
    zone === undefined
      ? wall - (wallTime(2 * wall - wallTime(wall, timeZone), timeZone) - (2 * wall - wallTime(wall, timeZone)))
      : wall + Date.parse(`1 Jan 1970 00:00 ${zone.replace(/^([+-]\d\d)$/, "$100")}`);
  return month < 0 || Number.isNaN(time) ? refuse(text, pattern) : new Date(time);
}

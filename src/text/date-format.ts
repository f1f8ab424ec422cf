// Dates as java.text.DateFormat and SimpleDateFormat write them, with the names that Intl has for a locale.

export type DateStyle = "short" | "medium" | "long" | "full";

const DAY_MS = 86_400_000;
const pad = (value: number, width: number): string => String(value).padStart(width, "0");

/** The time on a zone's clocks, as the UTC fields of a date. */
function wallClock(date: Date, timeZone: string | undefined): Date {
  const name = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }).format(date);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(name) ?? [];
  return new Date(date.getTime() + (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000);
}

/** The year that a day's week belongs to, the week's number in it, and its number in the month. */
function weekOf(wall: Date, locale: string): { year: number; ofYear: number; ofMonth: number } {
  type WeekInfo = { firstDay: number; minimalDays?: number };
  const intl = new Intl.Locale(locale) as { weekInfo?: WeekInfo; getWeekInfo?(): WeekInfo };
  const { firstDay, minimalDays = firstDay === 1 ? 4 : 1 } = intl.getWeekInfo?.() ?? intl.weekInfo ?? { firstDay: 7 };
  // A week belongs to the year and month that this day of it is in.
  const decisive = Math.floor(wall.getTime() / DAY_MS) - ((wall.getUTCDay() - firstDay + 7) % 7) + 7 - minimalDays;
  const year = new Date(decisive * DAY_MS).getUTCFullYear();
  const since = (start: number): number => Math.floor((decisive - start / DAY_MS) / 7) + 1;
  const ofMonth = since(Date.UTC(wall.getUTCFullYear(), wall.getUTCMonth()));
  return { year, ofYear: since(Date.UTC(year, 0)), ofMonth };
}

function byPattern(date: Date, pattern: string, locale: string, timeZone: string | undefined): string {
  const wall = wallClock(date, timeZone);
  const hour = wall.getUTCHours();
  const offset = (wall.getTime() - date.getTime()) / 60_000;
  const named = (type: string, options: Intl.DateTimeFormatOptions): string =>
    new Intl.DateTimeFormat(locale, { timeZone, ...options }).formatToParts(date).find((part) => part.type === type)!
      .value;
  const zone = (separator: string): string =>
    (offset < 0 ? "-" : "+") + pad(Math.floor(Math.abs(offset) / 60), 2) + separator + pad(Math.abs(offset) % 60, 2);
  const numbers: Record<string, () => number> = {
    y: () => wall.getUTCFullYear(),
    Y: () => weekOf(wall, locale).year,
    M: () => wall.getUTCMonth() + 1,
    L: () => wall.getUTCMonth() + 1,
    w: () => weekOf(wall, locale).ofYear,
    W: () => weekOf(wall, locale).ofMonth,
    D: () => Math.floor((wall.getTime() - Date.UTC(wall.getUTCFullYear(), 0)) / DAY_MS) + 1,
    d: () => wall.getUTCDate(),
    F: () => Math.ceil(wall.getUTCDate() / 7),
    u: () => wall.getUTCDay() || 7,
    H: () => hour,
    k: () => hour || 24,
    K: () => hour % 12,
    h: () => hour % 12 || 12,
    m: () => wall.getUTCMinutes(),
    s: () => wall.getUTCSeconds(),
    S: () => wall.getUTCMilliseconds(),
  };
  const field = (letter: string, count: number): string => {
    const width = count > 3 ? "long" : "short";
    if (/[ML]/.test(letter) && count > 2) {
      // Beside a day, some languages decline the month, and others write it as a number with a sign after it.
      const declined = letter === "M" && /[^M]/.test(pattern) && named("month", { month: width, day: "numeric" });
      if (declined && !/^\d+$/.test(declined)) return declined;
      return new Intl.DateTimeFormat(locale, { timeZone, month: width }).format(date);
    }
    if (/[yY]/.test(letter) && count === 2) return pad(numbers[letter]!() % 100, 2);
    if (numbers[letter]) return pad(numbers[letter](), count);
    if (letter === "E") return named("weekday", { weekday: width, day: "numeric", month: "long" });
    if (letter === "G") return named("era", { era: width, year: "numeric" });
    if (letter === "a") return named("dayPeriod", { hour: "numeric", hour12: true });
    if (letter === "z") return named("timeZoneName", { timeZoneName: width });
    if (letter === "Z") return zone("");
    if (letter === "X") return offset === 0 ? "Z" : count === 1 ? zone("").slice(0, 3) : zone(count === 2 ? "" : ":");
    throw new SyntaxError(`The letter ${letter} means nothing in the date pattern ${JSON.stringify(pattern)}.`);
  };
  return pattern.replace(/(?:'[^']*')+|([a-z])\1*/gi, (text, letter?: string) =>
    letter ? text.replace(/(.)\1*/g, (run) => field(run[0]!, run.length)) : text.replace(/'('?)/g, "$1"),
  );
}

/** `style` is a SimpleDateFormat pattern such as `yyyy-MM-dd`, or the lengths of the parts to show. */
export function formatDate(
  date: Date,
  style: string | { date?: DateStyle; time?: DateStyle },
  locale: string,
  timeZone?: string,
): string {
  if (typeof style === "string") return byPattern(date, style, locale, timeZone);
  return new Intl.DateTimeFormat(locale, { dateStyle: style.date, timeStyle: style.time, timeZone }).format(date);
}

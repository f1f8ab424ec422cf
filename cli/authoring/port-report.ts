// What `wsrp new --from` says about the pages: a summary to print, and a full report to keep.
import type { ConvertedPage } from "./jsp/index.js";
import type { SpringPortlet } from "./spring.js";

export const REPORT_FILE = "WEB-INF/porting-report.txt";
const MOST_PRINTED = 20;

export const section = (heading: string, items: string[]): string[] =>
  items.length ? [heading, ...items.map((item) => `  ${item}`)] : [];

function placesOf(pages: ConvertedPage[], differing: boolean): string[] {
  const places = pages.flatMap(({ source, findings }) =>
    findings
      .filter(({ kind }) => (kind === "differs") === differing)
      .sort((a, b) => a.line - b.line)
      .map(({ line, text }) => `${source}:${line}: ${text}`),
  );
  return differing ? [...new Set(places)] : places;
}

function shareOf(pages: ConvertedPage[]): string[] {
  if (pages.length === 0) return [];
  const finished = pages.filter((page) => placesOf([page], false).length === 0).length;
  const all = pages.reduce((sum, page) => sum + page.constructs, 0);
  const converted = all - placesOf(pages, false).length;
  const percent = all ? Math.floor((100 * converted) / all) : 100;
  return [
    `Pages: ${finished} of ${pages.length} converted with nothing left to do, ` +
      `and ${converted} of ${all} tags, expressions and scriptlets (${percent}%).`,
  ];
}

function springLines(portlets: SpringPortlet[]): string[] {
  return portlets.flatMap(({ name, contexts, controllers, views, bundles }) =>
    section(`The Spring portlet ${name}:`, [
      ...section("Context files:", contexts),
      ...section("Controllers to port:", controllers),
      ...section("Views:", views),
      ...section("Message bundles:", bundles),
    ]),
  );
}

const LEFT = "Left to do, each marked with page.todo() in the template:";

export function summaryOf(pages: ConvertedPage[], spring: SpringPortlet[]): string[] {
  if (pages.length + spring.length === 0) return [];
  const left = placesOf(pages, false);
  const more = left.length > MOST_PRINTED ? [`and ${left.length - MOST_PRINTED} more`] : [];
  return [
    ...shareOf(pages),
    ...section(LEFT, [...left.slice(0, MOST_PRINTED), ...more]),
    ...springLines(spring),
    `Places where the result may differ: ${placesOf(pages, true).length}. All are listed in ${REPORT_FILE}.`,
  ];
}

export function reportOf(pages: ConvertedPage[], spring: SpringPortlet[]): string {
  const sections = [
    shareOf(pages),
    section(LEFT, placesOf(pages, false)),
    section(
      "May differ. If a value that is now escaped is markup that you trust, write it with <%~ %>:",
      placesOf(pages, true),
    ),
    springLines(spring),
    section(
      "Templates:",
      pages.map(({ source, target }) => `${source} -> ${target}`),
    ),
  ];
  return sections.flatMap((lines) => (lines.length ? `${lines.join("\n")}\n` : [])).join("\n");
}

import { escapeHtml } from "../../src/text/html.js";
import type { Result } from "./measure.js";

export interface Section {
  title: string;
  results: Result[];
  findings: string[];
  /** Whether it sets us beside others, and so belongs in the plot. */
  compares?: boolean;
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en");
export const times = (a: number, b: number): string => `${(a / b).toFixed(2)}×`;

export function printSection({ title, results, findings }: Section): void {
  const rows = results.map((r) => [
    r.name,
    whole(r.perSecond),
    `${whole(r.slowest)}–${whole(r.fastest)}`,
    r.p50.toFixed(1),
    r.p99.toFixed(1),
    `${whole(r.busy * 100)}%`,
    whole(r.megabytes),
  ]);
  const table = [["Server", "Per second", "Range", "p50 ms", "p99 ms", "Core busy", "Resident MB"], ...rows];
  const widths = table[0]!.map((_, column) => Math.max(...table.map((row) => row[column]!.length)));
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, i) => (i ? cell.padStart(widths[i]!) : cell.padEnd(widths[i]!))).join(" | ")} |`;
  const rule = widths.map((width, i) => (i ? `${"-".repeat(width - 1)}:` : "-".repeat(width)));
  const lines = rows.length ? [line(table[0]!), line(rule), ...rows.map(line), ""] : [];
  console.log([`\n### ${title}\n`, ...lines, ...findings.map((finding) => `- ${finding}`)].join("\n"));
}

/** A bar for each result, each section to its own scale. */
export function plot(sections: Section[]): string {
  const [width, labelWidth, barWidth, row] = [760, 280, 400, 26];
  const shapes: string[] = [];
  let y = 4;
  for (const { title, results } of sections) {
    shapes.push(`<text x="16" y="${(y += row + 4)}" font-weight="600">${escapeHtml(title)}, per second</text>`);
    const most = Math.max(...results.map((result) => result.perSecond));
    for (const { name, perSecond } of results) {
      const length = Math.round((barWidth * perSecond) / most);
      y += row;
      shapes.push(
        `<text x="16" y="${y}">${escapeHtml(name)}</text>`,
        `<rect x="${labelWidth}" y="${y - 14}" width="${length}" height="18" rx="3" fill="${name.startsWith("wsrp") ? "#2456d6" : "#aab2c0"}"/>`,
        `<text x="${labelWidth + length + 8}" y="${y}">${whole(perSecond)}</text>`,
      );
    }
    y += 8;
  }
  const start = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${y + 12}" width="${width}" font-family="system-ui, sans-serif" font-size="14" fill="#1b2230">`;
  return [start, '<rect width="100%" height="100%" fill="#fff"/>', ...shapes, "</svg>\n"].join("\n");
}

// Findings as people read them.
import { SEVERITIES, type Finding } from "./findings.js";

const WIDTH = 100;
const PLACES_SHOWN = 3;

/** A peer's text must not steer the terminal or forge a line. */
export const printable = (text: string): string =>
  text.replace(/\s*[\r\n]\s*/g, " ").replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function formatSize(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1024 ** 2 ? `${(bytes / 1024).toFixed(1)} KB` : `${(bytes / 1024 ** 2).toFixed(1)} MB`;
}

function wrapped(start: string, text: string): string[] {
  const lines = [start];
  for (const word of printable(text).split(" ")) {
    const line = lines.at(-1)!;
    if (line.length > start.length && line.length + word.length >= WIDTH) lines.push(" ".repeat(start.length) + word);
    else lines[lines.length - 1] += (line.length > start.length ? " " : "") + word;
  }
  return lines;
}

export function findingLines({ severity, code, message, advice, where }: Finding): string[] {
  const more = where.length > PLACES_SHOWN ? `; and ${where.length - PLACES_SHOWN} more` : "";
  return [
    "",
    `${severity.toUpperCase()} ${code}`,
    ...wrapped("  What:  ", message),
    ...wrapped("  Where: ", where.slice(0, PLACES_SHOWN).join("; ") + more),
    ...wrapped("  To do: ", advice),
  ];
}

/** Such as `1 error, 2 notes`. Empty if nothing was found. */
export function tallyOf(findings: Finding[]): string {
  return SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count ? counted(count, severity) : [];
  }).join(", ");
}

// The report as people read it.
import { PORTS } from "../../src/protocol/operations.js";
import type { Finding, PortletReport, Render, Report, VersionReport } from "./report.js";

const WIDTH = 100;
const PLACES_SHOWN = 3;

/** A producer's text must not steer the terminal or forge a line. */
export const printable = (text: string): string =>
  text.replace(/\s*[\r\n]\s*/g, " ").replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
const row = (label: string, value: string): string => `  ${label.padEnd(20)}${value}`;

function wrapped(start: string, text: string): string[] {
  const lines = [start];
  for (const word of printable(text).split(" ")) {
    const line = lines.at(-1)!;
    if (line.length > start.length && line.length + word.length >= WIDTH) lines.push(" ".repeat(start.length) + word);
    else lines[lines.length - 1] += (line.length > start.length ? " " : "") + word;
  }
  return lines;
}

function renderLine({ mode, mimeType, milliseconds, bytes }: Render): string {
  const size = bytes === undefined ? "failed" : bytes < 1024 ? `${bytes} B` : `${(bytes / 1024).toFixed(1)} KB`;
  const name = mode.replace(/^wsrp:/, "") + (mimeType === "text/html" ? "" : ` (${mimeType})`);
  return `    ${`${milliseconds} ms`.padStart(8)}${size.padStart(10)}  ${name}`;
}

function portletLines({ handle, title, renders }: PortletReport): string[] {
  return [`  ${handle}${title && title !== handle ? ` (${title})` : ""}`, ...renders.map(renderLine)];
}

const OUTCOMES = {
  none: "",
  given: "; the given handle was used",
  refused: "; the probe could not register",
  removed: "; the probe registered and deregistered",
  "left behind": "; the probe's registration is still there",
};

function versionLines({ version, ports, registration, initCookie, portlets }: VersionReport): string[] {
  const lines = ["", `WSRP ${version}.0`, ...PORTS.map((port) => row(port, ports[port] ?? "none"))];
  if (registration) {
    lines.push(
      row("Registering", (registration.required ? "required" : "not required") + OUTCOMES[registration.outcome]),
    );
    lines.push(
      ...registration.properties.map(({ name, label }) => row("  asks for", name + (label ? ` (${label})` : ""))),
    );
  }
  if (initCookie) lines.push(row("initCookie", initCookie));
  return portlets.length ? [...lines, "", ...portlets.flatMap(portletLines)] : lines;
}

function findingLines({ severity, code, message, advice, where }: Finding): string[] {
  const more = where.length > PLACES_SHOWN ? `; and ${where.length - PLACES_SHOWN} more` : "";
  return [
    "",
    `${severity.toUpperCase()} ${code}`,
    ...wrapped("  What:  ", message),
    ...wrapped("  Where: ", where.slice(0, PLACES_SHOWN).join("; ") + more),
    ...wrapped("  To do: ", advice),
  ];
}

export function formatReport({ wsdl, sound, imports, versions, findings }: Report): string {
  const loaded = imports.filter(({ outcome }) => outcome === "loaded").length;
  const tally = ["error", "warning", "note"].flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count ? counted(count, severity) : [];
  });
  return [
    wsdl,
    ...(imports.length ? [`  ${loaded} of ${counted(imports.length, "import")} loaded`] : []),
    ...versions.flatMap(versionLines),
    ...findings.flatMap(findingLines),
    "",
    `The producer is ${sound ? "sound" : "not sound"}${tally.length ? `: ${tally.join(", ")}` : ""}.`,
  ]
    .map(printable)
    .join("\n");
}

// The report as people read it.
import { PORTS } from "../../src/protocol/operations.js";
import { counted, findingLines, formatSize, printable, tallyOf } from "../rules/format.js";
import type { PortletReport, Render, Report, VersionReport } from "./report.js";

const row = (label: string, value: string): string => `  ${label.padEnd(20)}${value}`;

function renderLine({ mode, mimeType, milliseconds, bytes }: Render): string {
  const size = bytes === undefined ? "failed" : formatSize(bytes);
  const name = mode.replace(/^wsrp:/, "") + (mimeType === "text/html" ? "" : ` (${mimeType})`);
  return `    ${`${milliseconds} ms`.padStart(8)}${size.padStart(10)}  ${name}`;
}

function portletLines({ handle, title, renders, resources }: PortletReport): string[] {
  const loaded = resources.filter(({ outcome }) => outcome === "loaded").length;
  return [
    `  ${handle}${title && title !== handle ? ` (${title})` : ""}`,
    ...renders.map(renderLine),
    ...(resources.length ? [`${" ".repeat(24)}${loaded} of ${counted(resources.length, "resource")} loaded`] : []),
  ];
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

export function formatReport({ wsdl, sound, imports, versions, findings }: Report): string {
  const loaded = imports.filter(({ outcome }) => outcome === "loaded").length;
  const tally = tallyOf(findings);
  return [
    wsdl,
    ...(imports.length ? [`  ${loaded} of ${counted(imports.length, "import")} loaded`] : []),
    ...versions.flatMap(versionLines),
    ...findings.flatMap(findingLines),
    "",
    `The producer is ${sound ? "sound" : "not sound"}${tally && `: ${tally}`}.`,
  ]
    .map(printable)
    .join("\n");
}

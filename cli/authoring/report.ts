// What `wsrp inspect` prints.
import type { DescribedApplication, DescribedPortlet } from "../../src/container/application/describe.js";
import type { LocalizedText } from "../../src/container/definitions.js";
import { localize } from "../../src/container/localize.js";

interface PortletReport {
  name: string;
  handle: string;
  title: string;
  shortTitle?: string;
  description?: string;
  keywords: string[];
  class: string;
  modes: string[];
  windowStates: string[];
  mimeTypes: string[];
  locales: string[];
  expirationCache: number;
  cacheScope: "public" | "private";
  initParameters: Record<string, string>;
  preferences: { name: string; values: (string | null)[]; readOnly: boolean }[];
  roles: string[];
  publishes: string[];
  processes: string[];
  publicParameters: string[];
  wsrpVersions: string[];
}

export interface Report {
  name: string;
  portlets: PortletReport[];
  filters: string[];
  userAttributes: string[];
  contextParameters: Record<string, string>;
  warnings: string[];
}

const distinct = (values: string[]): string[] => [...new Set(values)];

function toPortletReport({ definition: portlet, descriptor }: DescribedPortlet, locale?: string): PortletReport {
  const text = (texts: LocalizedText): string | undefined => localize(texts, locale ? [locale] : [])?.value;
  return {
    name: portlet.name,
    handle: portlet.handle,
    title: text(portlet.title)!,
    shortTitle: text(portlet.shortTitle),
    description: text(portlet.description),
    keywords: (text(portlet.keywords) ?? "").split(",").flatMap((keyword) => keyword.trim() || []),
    class: descriptor.portletClass.name,
    modes: distinct(portlet.supports.flatMap(({ modes }) => modes)),
    windowStates: distinct(portlet.supports.flatMap(({ windowStates }) => windowStates)),
    mimeTypes: distinct(portlet.supports.map(({ mimeType }) => mimeType)),
    locales: portlet.locales,
    expirationCache: portlet.cache.expires,
    cacheScope: portlet.cache.shared ? "public" : "private",
    initParameters: Object.fromEntries(descriptor.initParameters),
    preferences: portlet.preferences.map(({ name, values, readOnly }) => ({ name, values, readOnly })),
    roles: portlet.roles.map(({ link }) => link),
    publishes: portlet.publishingEvents,
    processes: portlet.processingEvents,
    publicParameters: portlet.publicParameters.map(({ identifier }) => identifier),
    wsrpVersions: portlet.needsVersion2 ? ["2.0"] : ["1.0", "2.0"],
  };
}

export function toReport({ definition, descriptor, portlets }: DescribedApplication, locale?: string): Report {
  return {
    name: definition.name,
    portlets: portlets.map((portlet) => toPortletReport(portlet, locale)),
    filters: descriptor.filters.map(({ name }) => name),
    userAttributes: definition.userAttributes.map(({ name }) => name),
    contextParameters: Object.fromEntries(descriptor.contextParameters),
    warnings: [...definition.warnings, ...definition.cautions],
  };
}

function portletLines(portlet: PortletReport): string[] {
  const { expirationCache: seconds, cacheScope } = portlet;
  const rows: Record<string, string[]> = {
    class: [portlet.class],
    modes: portlet.modes,
    markup: portlet.mimeTypes,
    locales: portlet.locales,
    preferences: portlet.preferences.map(
      ({ name, values, readOnly }) => `${name}=${values.join("|")}${readOnly ? " (read-only)" : ""}`,
    ),
    roles: portlet.roles,
    publishes: portlet.publishes,
    processes: portlet.processes,
    shares: portlet.publicParameters,
    cache: seconds ? [seconds < 0 ? "for ever" : `${seconds} s`, cacheScope] : [],
    WSRP: portlet.wsrpVersions,
  };
  const filled = Object.entries(rows).filter(([, values]) => values.length);
  return [
    "",
    `${portlet.handle}: ${portlet.title}`,
    ...filled.map(([label, values]) => `  ${label.padEnd(13)}${values.join(", ")}`),
  ];
}

export function formatReport({ name, portlets, filters, warnings }: Report): string {
  const lines = [
    `${name}: ${portlets.length} portlet${portlets.length === 1 ? "" : "s"}`,
    ...portlets.flatMap(portletLines),
    ...(filters.length ? ["", `Filters: ${filters.join(", ")}`] : []),
    ...(warnings.length ? ["", ...warnings.map((warning) => `warning: ${warning}`)] : []),
  ];
  // A descriptor's text must not steer the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, " ")).join("\n");
}

// Writes indented documents that have no text, as WSDL and XSD are.
import { escapeAttribute } from "../xml/escape.js";

/** An element's lines. */
export type Tag = string[];

export function tag(name: string, attributes: Record<string, string | undefined> = {}, children: Tag[] = []): Tag {
  const written = Object.entries(attributes).map(([key, value]) => (value === undefined ? "" : ` ${key}="${escapeAttribute(value)}"`));
  const start = `<${name}${written.join("")}`;
  if (children.length === 0) return [`${start}/>`];
  return [`${start}>`, ...children.flat().map((line) => `  ${line}`), `</${name}>`];
}

export function document(root: Tag): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.join("\n")}\n`;
}

import { readFileSync } from "node:fs";
import { html, raw, type Html } from "../../src/text/html.js";
import type { HttpCall } from "../call.js";
import { reply } from "../http/reply.js";

const stylesheet = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");
const BASE = stylesheet("base.css");
const STYLES = { page: BASE + stylesheet("page.css"), preview: BASE + stylesheet("preview.css") };

/** A preview runs a portlet's scripts, so it has no origin: it cannot reach the producer's other pages. */
export const POLICIES = {
  page: "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-src 'self'; frame-ancestors 'none'",
  preview: "sandbox allow-scripts allow-forms",
};

export function sendDocument(
  { request, response }: HttpCall,
  kind: keyof typeof STYLES,
  status: number,
  title: string,
  body: Html,
): void {
  const document = html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${raw(STYLES[kind])}</style>
</head>
<body>${body}</body>
</html>
`;
  response.setHeader("content-security-policy", POLICIES[kind]);
  response.setHeader("x-content-type-options", "nosniff");
  response.setHeader("cache-control", "no-store");
  reply(request, response, status, "text/html; charset=utf-8", document.toString());
}

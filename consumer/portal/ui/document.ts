// The HTML document around every screen.
import { sendText } from "../../../src/compression.js";
import { html, raw, type Html } from "../../../src/text/html.js";
import { SCREEN_HEADERS } from "../http/index.js";
import type { PortalPage } from "../site/index.js";
import { headerEnd, headerStart } from "./header.js";
import { documentLanguage } from "./language.js";
import { assetUrl, type Viewer } from "./viewer.js";

export interface DocumentOptions {
  /** Plain text for the browser's tab. The content brings its own `<h1>`. */
  title: string;
  /** The default is the full width of the page. */
  width?: "narrow" | "medium";
  /** Leaves out the header and the margins. */
  bare?: boolean;
  /** Names in the theme's assets. */
  stylesheets?: readonly string[];
  scripts?: readonly string[];
  /** The page that the navigation marks. */
  page?: PortalPage;
}

export const PAGE_SHEETS = ["theme.css"];
const SCREEN_SHEETS = [...PAGE_SHEETS, "components.css"];

/** The start of a document, which is the same for all viewers of one language, colour scheme and set of roles. */
export function documentHead(viewer: Viewer, options: DocumentOptions, base = SCREEN_SHEETS): string {
  const { theme, text, colorScheme } = viewer;
  const sheets = [...base, ...(options.stylesheets ?? []), ...(theme.assets.has("site.css") ? ["site.css"] : [])];
  return html`<!doctype html>
<html${raw(documentLanguage(text.locale))} data-theme="${colorScheme}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${options.title} &middot; ${theme.title}</title>
<link rel="icon" href="${assetUrl(viewer, "logo")}">
${sheets.map((name) => html`<link rel="stylesheet" href="${assetUrl(viewer, name)}">`)}
<script src="${assetUrl(viewer, "portal.js")}"></script>
${options.scripts?.map((name) => html`<script defer src="${assetUrl(viewer, name)}"></script>`)}
</head>
${options.bare ? html`<body class="bare">` : html`<body>${headerStart(viewer, options.page)}`}`.toString();
}

/** What follows {@link documentHead}, up to where the content begins. */
export function contentStart(viewer: Viewer, { bare, page, width }: DocumentOptions): string {
  const main = `\n<main id="portal-main" class="site-main${width ? ` ${width}` : ""}" tabindex="-1">\n`;
  return bare ? main : headerEnd(viewer, page).toString() + main;
}

export const DOCUMENT_END = "\n</main>\n</body>\n</html>\n";

interface ScreenOptions extends DocumentOptions {
  content: Html;
  status?: number;
}

/** Answers with a whole document. Inline scripts and other hosts are forbidden to it. */
export function sendScreen(viewer: Viewer, screen: ScreenOptions): void {
  const text = documentHead(viewer, screen) + contentStart(viewer, screen) + screen.content.toString() + DOCUMENT_END;
  sendText(viewer.response, screen.status ?? 200, SCREEN_HEADERS, text);
}

// A window's frame, and the document inside it.
import { html, raw, type Html } from "../../../../src/text/html.js";
import { documentLanguage, markupLanguage, type Viewer } from "../../ui/index.js";

/** Without `allow-same-origin`, what runs inside has no access to the portal's pages, cookies or storage. */
export const SANDBOX = "allow-scripts allow-forms allow-popups allow-modals allow-downloads";

export interface FrameContent {
  title: string;
  /** The URL below which the portlet's links and forms lead. */
  base: string;
  markup: string;
  locale?: string | undefined;
  /** It has the page's origin, and so its cookies and storage. Otherwise it is sandboxed. */
  isTrusted?: boolean;
  /** It is light in the dark theme too. */
  isLight?: boolean;
}

/** Repair leaves this at the end of a fragment that had a `<base>`. */
const BASE = /<template data-base="([^"<>]*)"><\/template>$/;

export function frameDocument(viewer: Viewer, content: FrameContent): string {
  const { title, base, markup, locale, isTrusted, isLight } = content;
  const ownBase = BASE.exec(markup.slice(-8192))?.[1];
  const { assets } = viewer.theme;
  const url = (name: string): string => viewer.absoluteBase() + assets.path(name);
  const sheets = ["theme.css", "site.css"].filter((name) => assets.has(name));
  return html`<!doctype html>
<html${raw(documentLanguage(viewer.text.locale))} data-theme="${isLight ? "light" : viewer.colorScheme}">
<head>
<meta charset="utf-8">
${isTrusted ? html`<noscript><base target="_parent"></noscript>` : html`<meta name="referrer" content="no-referrer">`}
<title>${title}</title>
${sheets.map((name) => html`<link rel="stylesheet" href="${url(name)}">`)}
<script src="${url("frame.js")}" data-base="${base}"></script>
${ownBase && html`<base href="${raw(ownBase)}">`}
</head>
<body class="bare framed"${raw(markupLanguage(markup, locale, viewer.text.locale))}>${raw(markup)}</body>
</html>`.toString();
}

export function frameElement(viewer: Viewer, content: FrameContent): Html {
  const sandbox = !content.isTrusted && html` sandbox="${SANDBOX}"`;
  return html`<iframe class="window-frame" title="${content.title}"${sandbox} srcdoc="${frameDocument(viewer, content)}"></iframe>`;
}

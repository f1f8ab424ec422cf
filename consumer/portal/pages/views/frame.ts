// A sandboxed frame, and the document inside it.
import { html, raw, type Html } from "../../../../src/text/html.js";
import type { Viewer } from "../../ui/index.js";

/** Without `allow-same-origin`, what runs inside has no access to the portal's pages, cookies or storage. */
export const SANDBOX = "allow-scripts allow-forms allow-popups allow-modals allow-downloads";

export interface FrameContent {
  title: string;
  /** The URL below which the portlet's links and forms lead. */
  base: string;
  markup: string;
}

export function frameDocument(viewer: Viewer, { title, base, markup }: FrameContent): string {
  const { assets } = viewer.theme;
  const url = (name: string): string => viewer.absoluteBase() + assets.path(name);
  const sheets = ["theme.css", "site.css"].filter((name) => assets.has(name));
  return html`<!doctype html>
<html lang="${viewer.text.locale}" data-theme="${viewer.colorScheme}">
<head>
<meta charset="utf-8">
<meta name="referrer" content="no-referrer">
<title>${title}</title>
${sheets.map((name) => html`<link rel="stylesheet" href="${url(name)}">`)}
<script src="${url("frame.js")}" data-base="${base}"></script>
</head>
<body class="bare framed">${raw(markup)}</body>
</html>`.toString();
}

export function frameElement(viewer: Viewer, content: FrameContent): Html {
  return html`<iframe class="window-frame" title="${content.title}" sandbox="${SANDBOX}" srcdoc="${frameDocument(viewer, content)}"></iframe>`;
}

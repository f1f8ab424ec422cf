// A failure as an author sees it in the window: what was thrown, and the source around that line.
import { readFileSync } from "node:fs";
import { decodeText } from "../text/decode.js";
import { html, type Html } from "../text/html.js";
import { messageOf } from "../user-error.js";
import type { PortletFailedError, SourceLocation } from "./errors.js";
import { fileWithin } from "./paths.js";

const LINES_AROUND = 3;

function excerpt(root: string, { file, line }: SourceLocation): Html {
  const path = fileWithin(root, file);
  const lines = path ? decodeText(readFileSync(path), undefined, "windows-1252").split(/\r?\n/) : [];
  const first = Math.max(line - LINES_AROUND, 1);
  const shown = lines.slice(first - 1, line + LINES_AROUND).map((source, i) => {
    const text = `${String(first + i).padStart(4)}  ${source}`;
    return first + i === line ? html`<mark>${text}</mark>\n` : html`${text}\n`;
  });
  return html`<p class="portlet-font-dim" style="overflow-wrap: anywhere">${file}:${line}</p>
<pre tabindex="0" style="white-space: pre; overflow-x: auto; font-size: 0.8em">${shown}</pre>`;
}

function markup(message: string, root: string, location: SourceLocation | undefined): string {
  const page = html`<div class="portlet-msg-error" role="alert" style="white-space: pre-wrap; overflow-wrap: anywhere">${message}</div>
${location && excerpt(root, location)}`;
  // Source may hold the words that a consumer rewrites.
  return String(page).replaceAll("wsrp_rewrite", "wsrp&#95;rewrite");
}

export function failureMarkup({ cause, location }: PortletFailedError, root: string): string {
  return markup(cause instanceof Error ? `${cause.name}: ${cause.message}` : messageOf(cause), root, location);
}

/** For a deployment that was refused, whose message starts with the file and the line. */
export function refusalMarkup(error: unknown, root: string): string {
  const message = messageOf((error as Error).cause ?? error);
  const [, file, line] = /^([^:\n]+):(\d+): /.exec(message) ?? [];
  return markup(message, root, file ? { file, line: Number(line) } : undefined);
}

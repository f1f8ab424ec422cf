// Long lists are shown a part at a time.
import { html, type Html } from "../../../../src/text/html.js";
import type { Screen } from "../../ui/index.js";

export const PER_SCREEN = 30;

/** Where the part that was asked for starts. */
export function offsetOf({ query }: Screen): number {
  return /^\d{1,9}$/.test(query.get("from")) ? Number(query.get("from")) : 0;
}

export function pager(screen: Screen, path: string, total: number): Html | false {
  const offset = offsetOf(screen);
  const link = (from: number, rel: "prev" | "next"): Html => {
    const href = screen.url(path, {
      ...Object.fromEntries(screen.query.values),
      done: undefined,
      from: from || undefined,
    });
    return html`<a class="button" rel="${rel}" href="${href}">${screen.text(`list.${rel}`)}</a>`;
  };
  const range = { first: Math.min(offset + 1, total), last: Math.min(offset + PER_SCREEN, total), total };
  return (
    (total > PER_SCREEN || offset > 0) &&
    html`<nav class="pager" aria-label="${screen.text("list.more")}">
${offset > 0 && link(Math.max(0, offset - PER_SCREEN), "prev")}<span class="muted">${screen.text("list.range", range)}</span>
${offset + PER_SCREEN < total && link(offset + PER_SCREEN, "next")}</nav>`
  );
}

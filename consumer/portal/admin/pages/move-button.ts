import { html, type Html } from "../../../../src/text/html.js";
import type { Screen } from "../../ui/index.js";

interface Move {
  way: "up" | "down" | "left" | "right";
  /** What is moved, and what it is called. */
  id: string;
  title: string;
}

/** An arrow that posts `to`. Its id stays the same, so that it can be given the focus again after the move. */
export function moveButton({ text, query }: Screen, { way, id, title }: Move, to: string | false): Html {
  const label = text(`move.${way}`, { title });
  const action = to === false ? html`disabled` : html`name="to" value="${to}"`;
  const focus = query.get("focus") === `${way}-${id}` && html` autofocus`;
  return html`<button class="arrow ${way}" id="${way}-${id}" title="${label}" aria-label="${label}" ${action}${focus}><span class="visually-hidden">${label}</span></button>`;
}

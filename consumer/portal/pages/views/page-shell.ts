// The part of a page that is sent before any window: its layout, with a slot for each window to arrive in.
import { escapeHtml } from "../../../../src/text/html.js";
import { digest, type Visit, type WindowSettings } from "../../../page/index.js";
import type { PortalPage } from "../../site/index.js";
import type { Viewer } from "../../ui/index.js";

function slot(visit: Visit, { id }: WindowSettings): string {
  const title = escapeHtml(visit.titleOf(id));
  return `<slot name="${id}"><div part="pending" aria-busy="true"><div part="pending-title">${title}</div><div part="skeleton"></div></div></slot>`;
}

/** Changes exactly when a partial update cannot do, because the page has to be laid out anew. */
export function arrangementOf(visit: Visit): string {
  return visit.focus ? `${visit.focus.id} ${visit.viewOf(visit.focus.id).windowState}` : "";
}

function visibleColumns(visit: Visit, page: PortalPage): readonly (readonly WindowSettings[])[] {
  if (visit.focus) return [[visit.focus]];
  const visible = new Set(visit.windows.map(({ id }) => id));
  return page.columns.map((column) => column.filter(({ id }) => visible.has(id))).filter((column) => column.length > 0);
}

/** Windows follow as children of the element that this opens, in any order. The shadow root puts each in its place. */
export function shellStart({ text, person }: Viewer, visit: Visit, page: PortalPage, base: string): string {
  const columns = visibleColumns(visit, page);
  let slots = "";
  columns.forEach((column, index) => {
    slots += `<div part="column${index === 0 ? " first" : ""}${index === columns.length - 1 ? " last" : ""}">`;
    for (const window of column) slots += slot(visit, window);
    slots += "</div>";
  });
  const layout = columns.length > 1 ? page.layout : "even";
  return (
    `<div class="portal-page" data-layout="${layout}" data-base="${base}" data-path="${escapeHtml(visit.path)}" ` +
    `data-arrangement="${arrangementOf(visit)}" data-unknown="${escapeHtml(text("window.outcomeUnknown"))}" ` +
    `data-unreachable="${escapeHtml(text("window.unreachable"))}" data-person="${person ? digest(person.id) : ""}">` +
    `<template shadowrootmode="open"><div part="columns">${slots}</div></template>\n`
  );
}

export const SHELL_END = "</div>";

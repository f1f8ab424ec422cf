// Where a page's windows stand. Each function gives a new page, and none loses a window that it was not told to.
import type { WindowSettings } from "../../../page/index.js";
import type { PortalPage } from "../../site/index.js";
import type { OfferedPortlet } from "../lookup/index.js";
import { freeName } from "./names.js";

/** The layouts that the editor offers: how the columns share the width, and how many there are. */
export const SHAPES = [
  "even:1",
  "even:2",
  "wide-left:2",
  "wide-right:2",
  "even:3",
  "wide-middle:3",
  "banner:3",
  "banner:4",
] as const;

export const columnsOf = ({ columns }: PortalPage): WindowSettings[][] => (columns.length ? columns : [[]]);

export const shapeOf = (page: PortalPage): string => `${page.layout}:${columnsOf(page).length}`;

/** The windows of columns that go are moved to the last one that stays. */
export function reshape(page: PortalPage, shape: (typeof SHAPES)[number]): PortalPage {
  const [layout, count] = shape.split(":") as [PortalPage["layout"], string];
  const last = Number(count) - 1;
  const before = Array.from({ length: last }, (_, index) => page.columns[index] ?? []);
  return { ...page, layout, columns: [...before, page.columns.slice(last).flat()] };
}

/** `reserved` are the ids of removed windows that may yet come back. */
export function freeWindowId({ columns }: PortalPage, title: string, reserved: string[]): string {
  return freeName(title, "window", new Set([...reserved, ...columns.flat().map(({ id }) => id)]));
}

/** To the given column, or else to the shortest. */
export function insertWindow(page: PortalPage, window: WindowSettings, column: string): PortalPage {
  const columns = columnsOf(page);
  const chosen = /^\d+$/.test(column) ? columns[Number(column)] : undefined;
  const target = chosen ?? columns.reduce((shortest, next) => (next.length < shortest.length ? next : shortest));
  return { ...page, columns: columns.map((one) => (one === target ? [...one, window] : one)) };
}

export function addWindow(
  page: PortalPage,
  { producer, handle, title }: OfferedPortlet,
  column: string,
  reserved: string[],
): PortalPage {
  return insertWindow(page, { id: freeWindowId(page, title, reserved), producer, portlet: handle }, column);
}

/** With no replacement, the window is removed. */
export function replaceWindow(page: PortalPage, id: string, ...replacement: [WindowSettings] | []): PortalPage {
  return {
    ...page,
    columns: page.columns.map((column) => column.flatMap((window) => (window.id === id ? replacement : window))),
  };
}

/** `row` is the place that it has afterwards. */
export function moveWindow(page: PortalPage, window: WindowSettings, column: number, row: number): PortalPage {
  const { columns } = replaceWindow(page, window.id);
  const target = Math.min(column, columns.length - 1);
  return { ...page, columns: columns.with(target, columns[target]!.toSpliced(row, 0, window)) };
}

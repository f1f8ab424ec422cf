// Dragging a window in the page editor. A drop posts the same form as the window's arrow buttons.
import { move } from "./in-place.js";

interface Drop {
  /** The column and the row, as the form takes them. */
  to: string;
  /** What the window would come to stand above. */
  before: Element | null;
}

let dragged: HTMLElement | null = null;

const closest = (event: Event, selector: string): HTMLElement | null =>
  event.target instanceof Element ? event.target.closest(selector) : null;

function dropAt(event: DragEvent): Drop | undefined {
  const column = closest(event, "[data-column]");
  if (!dragged || !column) return undefined;
  const others = [...column.querySelectorAll(".placed")].filter((card) => card !== dragged);
  const row = others.filter((card) => {
    const { top, height } = card.getBoundingClientRect();
    return top + height / 2 < event.clientY;
  }).length;
  return { to: `${column.dataset.column},${row}`, before: others[row] ?? column.querySelector(".add") };
}

function mark(element: Element | null | undefined): void {
  document.querySelector(".drop-before")?.classList.remove("drop-before");
  element?.classList.add("drop-before");
}

export function enableDragging(): void {
  addEventListener("dragstart", (event) => {
    dragged = closest(event, ".placed[draggable]");
    if (!dragged || !event.dataTransfer) return;
    event.dataTransfer.effectAllowed = "move";
    event.dataTransfer.setData("application/x-wsrp-window", dragged.dataset.id!);
    // Later, or the picture that follows the pointer would be faded too.
    requestAnimationFrame(() => dragged?.classList.add("dragged"));
  });
  for (const type of ["dragenter", "dragover"] as const) {
    addEventListener(type, (event) => {
      const drop = dropAt(event);
      mark(drop?.before);
      if (drop) event.preventDefault();
    });
  }
  addEventListener("drop", (event) => {
    const drop = dropAt(event);
    if (!drop) return;
    event.preventDefault();
    void move(dragged!.querySelector("form")!, drop.to);
  });
  addEventListener("dragend", () => {
    dragged?.classList.remove("dragged");
    dragged = null;
    mark(null);
  });
}

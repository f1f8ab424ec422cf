// Finds, in a window that was drawn again, the control that the keyboard was on.

const CONTROLS = "a[href], button, input:not([type=hidden]), select, textarea, summary, [tabindex]";

/** A title bar's link is gone once it has been followed, and the one that undoes it takes its place. */
const UNDOING = { minimise: "expand", expand: "minimise", edit: "back", help: "back", back: "edit" };

function labelOf(control: Element): string {
  const { type, value } = control as HTMLInputElement;
  if (/^(submit|button|radio|checkbox)$/.test(type)) return `${value} ${control.textContent.trim()}`;
  return control.localName === "a" ? control.textContent.trim() : "";
}

const inTitleBar = (control: Element): boolean => control.closest(".window-controls") !== null;

/** Call it before `old` leaves the document. The function that it gives looks for the same control in the new window. */
export function counterpartOf(active: Element, old: Element): (fresh: Element) => HTMLElement | undefined {
  const [name, label, wasInTitleBar] = [active.getAttribute("name"), labelOf(active), inTitleBar(active)];
  const id = active.getAttribute("id");
  const kin = (window: Element): HTMLElement[] =>
    [...window.querySelectorAll<HTMLElement>(CONTROLS)].filter(
      (one) =>
        one.localName === active.localName && one.getAttribute("name") === name && inTitleBar(one) === wasInTitleBar,
    );
  const twins = (window: Element): HTMLElement[] => kin(window).filter((one) => labelOf(one) === label);
  const [before, place] = [twins(old).length, twins(old).indexOf(active as HTMLElement)];
  const undoing = wasInTitleBar && Object.entries(UNDOING).find(([icon]) => active.matches(`.i-${icon}`))?.[1];

  return (fresh) => {
    const known = id ? `[id="${CSS.escape(id)}"]` : undoing && `.window-controls .i-${undoing}`;
    const found = known && fresh.querySelector<HTMLElement>(known);
    if (found) return found;
    // Where a row has gone, its place is another row's, whose "Delete" a second key press must not reach.
    if (before > 1) return twins(fresh).length >= before ? twins(fresh)[place] : undefined;
    // A named button may have changed its words, as "Start" does to "Stop".
    return twins(fresh)[0] ?? (name && kin(fresh).length === 1 ? kin(fresh)[0] : undefined);
  };
}

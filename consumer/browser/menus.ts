/** Makes the drop-down menus close as people expect: on Escape, on a click elsewhere, and when the keyboard leaves. */
export function closeMenusWhenLeft(selector: string): void {
  const open = (): HTMLDetailsElement[] => [...document.querySelectorAll<HTMLDetailsElement>(`${selector}[open]`)];
  for (const type of ["click", "focusin"]) {
    addEventListener(type, ({ target }) => {
      for (const menu of open()) if (!menu.contains(target as Node)) menu.open = false;
    });
  }
  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    for (const menu of open()) {
      menu.open = false;
      menu.querySelector("summary")!.focus();
    }
  });
}

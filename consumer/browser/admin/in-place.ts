// Moves a window or a page without loading the screen again, so that the keyboard keeps its place.
import { announce, fetchScreen, valuesOf } from "./fetch-screen.js";

let moving = false;

export async function move(form: HTMLFormElement, to: string, buttonId = ""): Promise<void> {
  if (moving) return;
  moving = true;
  const body = valuesOf(form);
  body.set("to", to);
  const screen = await fetchScreen(form.action, { method: "POST", body }).catch(() => undefined);
  moving = false;
  // The sign-in has ended, or the portal is down: the browser's own way of showing that is the clearest.
  if (!screen?.querySelector(".admin-tabs")) return location.reload();
  const done = screen.querySelector(".notice.success");
  announce(done);
  done?.remove();
  document.querySelector("main")!.replaceChildren(...screen.querySelector("main")!.childNodes);
  document.querySelector("[role=alert]")?.scrollIntoView({ block: "nearest" });
  const button = document.getElementById(buttonId) as HTMLButtonElement | null;
  (button?.disabled ? button.form?.querySelector<HTMLElement>("button:enabled") : button)?.focus();
}

export function enableMovesInPlace(): void {
  addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    const button = event.submitter as HTMLButtonElement | null;
    if (!button || !form.hasAttribute("data-in-place")) return;
    event.preventDefault();
    void move(form, button.value, button.id);
  });
}

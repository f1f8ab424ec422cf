// In a page of someone's own server: fills in the window in whose placeholder this script stands.
import { keepHeadElements } from "./loading/head-elements.js";
import { swapWindow } from "./window-element.js";

function fill(placeholder: HTMLElement): void {
  const { href } = placeholder.querySelector<HTMLAnchorElement>("a[data-late]")!;
  // The other windows' scripts have run before this one, and one of them may have declared a `fetch` of its own.
  const request = new XMLHttpRequest();
  request.open("GET", href);
  request.setRequestHeader("wsrp-late-window", placeholder.dataset.window!);
  request.onload = () => {
    // After a redirect to a sign-in page, say, the link stays for the visitor to follow.
    if (request.status !== 200 || request.responseURL !== href) return;
    const notices = [...placeholder.querySelectorAll("[data-notice]")];
    keepHeadElements(placeholder, request.responseText);
    const { element, loaded } = swapWindow(placeholder, request.responseText);
    element.prepend(...notices);
    loaded.catch(reportError);
  };
  request.send();
}

const placeholder = document.currentScript?.parentElement;
if (placeholder) fill(placeholder);

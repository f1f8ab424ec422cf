// Runs in a window's frame. It keeps the frame as high as its content, and hands links and forms to the page, which
// keeps the state. A sandboxed frame does so by messages; any other can reach its own element.
import { LISTENING, MAX_FRAME_HEIGHT, toMessage, type FrameMessage } from "./frame-messages.js";
import { FROM_FRAME, interceptInteractions, interceptLocation, leadsInto, type Interaction } from "./interaction.js";

const base = new URL(document.currentScript!.dataset.base!, document.baseURI).href;
const frame = frameElement as HTMLElement | null;
const tell = (message: FrameMessage): void => parent.postMessage(message, "*");
let heard = false;
let isMeasuring = false;

function reportHeight(): void {
  isMeasuring = false;
  // The body's `scrollHeight` takes in a dropdown that hangs below the content.
  const content = Math.max(document.documentElement.getBoundingClientRect().height, document.body?.scrollHeight ?? 0);
  const { clientHeight } = document.documentElement;
  const scrollbar = clientHeight > 0 ? innerHeight - clientHeight : 0;
  const height = Math.min(Math.ceil(content + scrollbar), MAX_FRAME_HEIGHT);
  if (frame) frame.style.height = `${height}px`;
  else tell({ wsrpHeight: height });
}

function measureSoon(): void {
  if (!isMeasuring) setTimeout(reportHeight);
  isMeasuring = true;
}

new ResizeObserver(measureSoon).observe(document.documentElement);
new MutationObserver(measureSoon).observe(document.documentElement, {
  subtree: true,
  childList: true,
  attributes: true,
});
for (const type of ["load", "mouseover"]) addEventListener(type, measureSoon);

addEventListener("message", ({ source, data }) => {
  if (source !== parent || data !== LISTENING || heard) return;
  heard = true;
  reportHeight();
});

function offer(interaction: Interaction): boolean {
  const event = { detail: interaction, bubbles: true, cancelable: true, composed: true };
  if (frame) return !frame.dispatchEvent(new CustomEvent(FROM_FRAME, event));
  const ours = heard && leadsInto(base, interaction);
  if (ours) tell(toMessage(base, interaction));
  return ours;
}

function leadOut(origin: Element): void {
  origin.setAttribute("target", "_parent");
  setTimeout(() => origin.removeAttribute("target"));
}

interceptInteractions(offer);
if (frame) {
  // In someone else's page, the window follows that page's colour scheme and not the visitor's choice in the portal.
  document.documentElement.style.colorScheme = getComputedStyle(frame).colorScheme.replace("normal", "light");
  interceptLocation((interaction) => {
    if (!offer(interaction)) parent.location.assign(interaction.url);
    return true;
  });
  // What the page did not take leads away from it, as it would from any other window.
  for (const type of ["click", "submit"]) {
    addEventListener(type, ({ target }) => {
      const origin = (target as Element).closest?.(type === "click" ? "a[href], area[href]" : "form");
      const url = origin?.getAttribute(type === "click" ? "href" : "action") ?? "";
      if (/^\s*(https?:|\/)/i.test(url) && !origin!.hasAttribute("target")) leadOut(origin!);
    });
  }
}

// In a srcdoc frame, "#name" would load the page around the frame.
addEventListener("click", (event) => {
  const link = (event.target as Element).closest?.("a");
  const href = link?.getAttribute("href");
  if (!href?.startsWith("#") || event.defaultPrevented) return;
  event.preventDefault();
  const name = href.slice(1);
  (document.getElementById(name) ?? document.getElementsByName(name)[0])?.scrollIntoView();
});

// Runs in a sandboxed frame. It reports its height, and hands links and forms to the page, which keeps the state.
import { LISTENING, toMessage, type FrameMessage } from "./frame-messages.js";
import { interceptInteractions, leadsInto } from "./interaction.js";

const base = new URL(document.currentScript!.dataset.base!).href;
const tell = (message: FrameMessage): void => parent.postMessage(message, "*");
const reportHeight = (): void =>
  tell({ wsrpHeight: Math.ceil(document.documentElement.getBoundingClientRect().height) });
let heard = false;

addEventListener("message", ({ source, data }) => {
  if (source !== parent || data !== LISTENING || heard) return;
  heard = true;
  reportHeight();
});
new ResizeObserver(reportHeight).observe(document.documentElement);

interceptInteractions((interaction) => {
  const ours = heard && leadsInto(base, interaction.url);
  if (ours) tell(toMessage(base, interaction));
  return ours;
});

// In a srcdoc frame, "#name" would load the page around the frame.
addEventListener("click", (event) => {
  const href = (event.target as Element).closest?.("a")?.getAttribute("href");
  if (!href?.startsWith("#") || event.defaultPrevented) return;
  event.preventDefault();
  document.getElementById(href.slice(1))?.scrollIntoView();
});

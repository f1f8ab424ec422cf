// In a page of someone's own server: fills in the window in whose placeholder this script stands.
import { runScripts } from "./run-scripts.js";

async function fill(placeholder: HTMLElement): Promise<void> {
  const link = placeholder.querySelector<HTMLAnchorElement>("a[data-late]")!;
  const response = await fetch(link.href, { headers: { "wsrp-late-window": placeholder.dataset.window! } });
  // After a redirect to a sign-in page, say, the link stays for the visitor to follow.
  if (!response.ok || response.redirected) return;
  const template = document.createElement("template");
  template.innerHTML = await response.text();
  const filled = template.content.firstElementChild!;
  filled.prepend(...placeholder.querySelectorAll("[data-notice]"));
  placeholder.replaceWith(filled);
  await runScripts(filled);
}

const placeholder = document.currentScript?.parentElement;
if (placeholder) fill(placeholder).catch(reportError);

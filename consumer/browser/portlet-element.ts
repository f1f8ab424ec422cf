import { PortletSource } from "./portlet-source.js";

const due = new Set<PortletElement>();

/** Elements that appear together are rendered with one request for each context. */
function renderDue(): void {
  const batches = new Map<PortletSource, { portlet: string; to: Element }[]>();
  for (const element of due) {
    const [context, portlet] = PortletElement.observedAttributes.map((name) => element.getAttribute(name));
    if (!element.isConnected || !context?.trim() || !portlet) continue;
    const source = PortletSource.get(context);
    batches.set(source, [...(batches.get(source) ?? []), { portlet, to: element }]);
  }
  due.clear();
  for (const [source, specs] of batches) void source.render(specs);
}

/**
 * A published portlet. What the element holds is shown until then.
 *
 * @example
 * <wsrp-portlet context="/publish/home" portlet="hello"></wsrp-portlet>
 */
export class PortletElement extends HTMLElement {
  static observedAttributes = ["context", "portlet"];

  connectedCallback(): void {
    if (!this.firstElementChild?.matches("[data-window]")) this.#schedule();
  }

  attributeChangedCallback(_name: string, old: string | null, value: string | null): void {
    if (old !== value) this.#schedule();
  }

  #schedule(): void {
    if (due.size === 0) {
      if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", renderDue);
      else queueMicrotask(renderDue);
    }
    due.add(this);
  }
}

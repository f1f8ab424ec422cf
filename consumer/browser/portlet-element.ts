import { documentParsed } from "./document-parsed.js";
import { PortletSource } from "./portlet-source.js";

const due = new Set<PortletElement>();

/** By a source's context and a portlet, the element that shows it. */
const holders = new Map<string, PortletElement>();

/**
 * Two elements cannot show one rendering, whose ids must be unique. So a further element for a portlet gets it from a
 * further copy of the page, `<context>~<number>`, in which it has another namespace and its own navigational state.
 */
function sourceFor(element: PortletElement, context: string, portlet: string): PortletSource {
  for (const [key, holder] of holders) if (holder === element) holders.delete(key);
  for (let copy = 0; ; copy++) {
    const source = PortletSource.get(PortletSource.get(context).context + (copy > 0 ? `~${copy}` : ""));
    const key = `${source.context} ${portlet}`;
    if (holders.get(key)?.isConnected) continue;
    holders.set(key, element);
    return source;
  }
}

/** Elements that appear together are rendered with one request for each context. */
function renderDue(): void {
  const batches = new Map<PortletSource, { portlet: string; to: Element }[]>();
  for (const element of due) {
    const [context, portlet] = PortletElement.observedAttributes.map((name) => element.getAttribute(name));
    if (!element.isConnected || !context?.trim() || !portlet) continue;
    const source = sourceFor(element, context, portlet);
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
    if (due.size === 0) documentParsed().then(renderDue, reportError);
    due.add(this);
  }
}

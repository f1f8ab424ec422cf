import { documentParsed } from "./document-parsed.js";
import { PortletSource } from "./portlet-source.js";

const due = new Set<PortletElement>();

/** For each context and portlet, the elements that show it, by the number of their copy. */
const holders = new Map<string, PortletElement[]>();

/**
 * Two elements cannot show one rendering, whose ids must be unique. So a further element for a portlet gets it from a
 * further copy of the page, `<context>~<number>`, in which it has another namespace and its own navigational state.
 */
function sourceFor(element: PortletElement, context: string, portlet: string): PortletSource {
  const url = PortletSource.get(context).context;
  const key = `${url} ${portlet}`;
  for (const [other, elements] of holders) {
    if (other !== key && elements.includes(element)) delete elements[elements.indexOf(element)];
  }
  if (!holders.has(key)) holders.set(key, []);
  const elements = holders.get(key)!;
  let copy = elements.indexOf(element);
  if (copy < 0) for (copy = 0; elements[copy]?.isConnected;) copy++;
  elements[copy] = element;
  return PortletSource.get(copy > 0 ? `${url}~${copy}` : url);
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

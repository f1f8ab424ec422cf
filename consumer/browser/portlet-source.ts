// The API of /publish/portlet-source.js, after WebLogic Portal's class of the same name.
import { documentParsed } from "./document-parsed.js";
import { announce, PublishedPage, type Outcome } from "./published-page.js";

export interface RenderSpec {
  /** A window's id. */
  portlet: string;
  /** An element, or its id. */
  to: string | Element;
}

const sources = new Map<string, PortletSource>();

/**
 * The portlets of one page of a portal, for use in any document.
 *
 * @example
 * await PortletSource.get("/publish/home").render({ portlet: "hello", to: "sidebar" });
 */
export class PortletSource {
  readonly context: string;
  readonly #page: PublishedPage;

  private constructor(context: string) {
    this.context = context;
    this.#page = new PublishedPage(context);
  }

  /** The one instance for a publishing context: `/publish/<page>`, or the whole URL for another origin. */
  static get(context: string): PortletSource {
    if (typeof context !== "string" || !context.trim()) {
      throw new TypeError('PortletSource.get needs a publishing context, such as "/publish/home"');
    }
    const { origin, pathname } = new URL(context, document.baseURI);
    const url = origin + pathname.replace(/\/+$/, "");
    if (!sources.has(url)) sources.set(url, new PortletSource(url));
    return sources.get(url)!;
  }

  /** Renders with one request. It resolves when every portlet has come or failed, with an outcome for each. */
  render(spec: RenderSpec): Promise<Outcome>;
  render(specs: RenderSpec[]): Promise<Outcome[]>;
  async render(given: RenderSpec | RenderSpec[]): Promise<Outcome | Outcome[]> {
    await documentParsed();
    const windows = new Set<string>();
    const outcomes = [given].flat().map(async (spec) => {
      const { portlet, to } = (spec ?? {}) as Partial<RenderSpec>;
      const target = typeof to === "string" ? document.getElementById(to) : to;
      if (!portlet) return this.#refuse("", "render needs { portlet, to }, and was given no portlet");
      if (!(target instanceof Element))
        return this.#refuse(portlet, `the document has no element with the id "${to as string}"`);
      windows.add(String(portlet));
      return this.#page.assign(String(portlet), target);
    });
    if (windows.size > 0) void this.#page.load([...windows]);
    return Array.isArray(given) ? Promise.all(outcomes) : outcomes[0]!;
  }

  #refuse(portlet: string, message: string): Outcome {
    const outcome: Outcome = { context: this.context, portlet, state: "error", message };
    console.error(`PortletSource: ${portlet}: ${message}`);
    announce(document, outcome);
    return outcome;
  }
}

// The request that a click or a form would make, so that a script can make it instead.

export interface Interaction {
  url: string;
  /** Present for a POST. */
  body?: FormData | URLSearchParams;
}

/** Takes over an interaction that starts at `origin`, and says whether it did. */
export type Taker = (interaction: Interaction, origin: Element) => boolean;

/** Whether a URL is a view or an action of the page at `base`. Resources are left to the browser. */
export function leadsInto(base: string, url: string): boolean {
  const rest = url.slice(base.length);
  return url.startsWith(base) && /^($|[/?#])/.test(rest) && !/^[^?#]*\/@resource/.test(rest);
}

export const isAction = ({ url }: Interaction): boolean => /^[^?#]*\/@action/.test(url);

const staysHere = (target: string | null): boolean => !target || target === "_self";

function ofLink(event: MouseEvent, link: Element): Interaction | undefined {
  const plain = !(event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);
  const href = link.getAttribute("href")!;
  if (!plain || href.startsWith("#") || link.hasAttribute("download") || !staysHere(link.getAttribute("target")))
    return;
  return { url: (link as HTMLAnchorElement).href };
}

function ofForm(form: HTMLFormElement, submitter: HTMLElement | null): Interaction | undefined {
  // Attributes rather than properties, which a field named "action" or "method" would hide.
  const setting = (name: string): string => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? "";
  const [method, encoding] = [setting("method").toLowerCase(), setting("enctype").toLowerCase()];
  if (method === "dialog" || encoding === "text/plain" || !staysHere(setting("target"))) return;
  const url = new URL(setting("action"), document.baseURI);
  const data = new FormData(form, submitter);
  if (method === "post" && encoding === "multipart/form-data") return { url: url.href, body: data };
  const fields = new URLSearchParams();
  for (const [name, value] of data) {
    fields.append(name, typeof value === "string" ? value.replace(/\r\n?|\n/g, "\r\n") : value.name);
  }
  if (method === "post") return { url: url.href, body: fields };
  url.search = fields.toString();
  return { url: url.href };
}

/** Listens on the window, so that a portlet's own handlers come first and may cancel. */
export function interceptInteractions(take: Taker): void {
  const offer = (event: Event, origin: Element, interaction: Interaction | undefined): void => {
    if (interaction && !event.defaultPrevented && take(interaction, origin)) event.preventDefault();
  };
  addEventListener("click", (event) => {
    const link = event
      .composedPath()
      .find((node) => node instanceof HTMLElement && node.matches("a[href], area[href]"));
    if (link) offer(event, link as Element, ofLink(event, link as Element));
  });
  addEventListener("submit", (event) => offerForm(event, take));

  // Old portlets often call form.submit(), which fires no event.
  const { submit } = HTMLFormElement.prototype;
  HTMLFormElement.prototype.submit = function () {
    const interaction = ofForm(this, null);
    if (!interaction || !take(interaction, this)) submit.call(this);
  };
}

/** For a `submit` event that will not reach the window, because its form is in a shadow root. */
export function offerForm(event: SubmitEvent, take: Taker): void {
  const form = event.target as HTMLFormElement;
  const interaction = event.defaultPrevented ? undefined : ofForm(form, event.submitter);
  if (interaction && take(interaction, form)) event.preventDefault();
}

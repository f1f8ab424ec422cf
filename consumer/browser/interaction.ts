// The request that a click or a form would make, so that a script can make it instead.

export interface Interaction {
  url: string;
  /** Present for a POST. */
  body?: FormData | URLSearchParams;
  isForm?: boolean;
  /** The answer is to be saved under this name, which may be empty. */
  download?: string;
  /** The browser window in which the answer is to be shown, if not this one. */
  target?: string;
}

/** The event by which a frame of the page's own origin offers an interaction, as its `detail`, on its element. */
export const FROM_FRAME = "wsrp-interaction";

const LINK = ":is(a, area)[href]:not(svg a)";

/** Takes over an interaction that starts at `origin`, and says whether it did. */
export type Taker = (interaction: Interaction, origin: Element) => boolean;

const isBelow = (base: string, url: string): boolean =>
  url.startsWith(base) && /^($|[/?#])/.test(url.slice(base.length));

export const isResourceOf = (base: string, url: string): boolean =>
  isBelow(base, url) && /^[^?#]*\/@resource/.test(url.slice(base.length));

/** Whether an interaction is a view or an action of the page at `base`, to be shown in this document. */
export function leadsInto(base: string, { url, target, download }: Interaction): boolean {
  return !target && download === undefined && isBelow(base, url) && !/^[^?#]*\/@(resource|fragment)/.test(url);
}

export const isAction = ({ url }: Interaction): boolean => /^[^?#]*\/@action/.test(url);

const otherWindow = (target: string | null): string | undefined => (!target || target === "_self" ? undefined : target);

function ofLink(event: MouseEvent, link: Element): Interaction | undefined {
  const plain = !(event.button || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);
  if (!plain || link.getAttribute("href")!.startsWith("#")) return;
  const download = link.getAttribute("download") ?? undefined;
  return { url: (link as HTMLAnchorElement).href, download, target: otherWindow(link.getAttribute("target")) };
}

function ofForm(form: HTMLFormElement, submitter: HTMLElement | null): Interaction | undefined {
  // Attributes rather than properties, which a field named "action" or "method" would hide.
  const setting = (name: string): string => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? "";
  const [method, encoding] = [setting("method").toLowerCase(), setting("enctype").toLowerCase()];
  if (method === "dialog" || encoding === "text/plain") return;
  const common = { isForm: true, target: otherWindow(setting("target")) };
  const url = new URL(setting("action"), document.baseURI);
  const data = new FormData(form, submitter);
  if (method === "post" && encoding === "multipart/form-data") return { ...common, url: url.href, body: data };
  const fields = new URLSearchParams();
  for (const [name, value] of data) {
    fields.append(name, typeof value === "string" ? value.replace(/\r\n?|\n/g, "\r\n") : value.name);
  }
  if (method === "post") return { ...common, url: url.href, body: fields };
  url.search = fields.toString();
  return { ...common, url: url.href };
}

/** Listens on the window, so that a portlet's own handlers come first and may cancel. */
export function interceptInteractions(take: Taker): void {
  const offer = (event: Event, origin: Element, interaction: Interaction | undefined): void => {
    if (interaction && !event.defaultPrevented && take(interaction, origin)) event.preventDefault();
  };
  addEventListener("click", (event) => {
    const link = event.composedPath().find((node) => node instanceof Element && node.matches(LINK));
    if (link) offer(event, link as Element, ofLink(event, link as Element));
  });
  addEventListener("submit", (event) => offerForm(event, take));
  addEventListener(FROM_FRAME, (event) => {
    offer(event, event.composedPath()[0] as Element, (event as CustomEvent<Interaction>).detail);
  });

  // Old portlets often call form.submit(), which fires no event.
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called on each form below
  const { submit } = HTMLFormElement.prototype;
  HTMLFormElement.prototype.submit = function () {
    const interaction = ofForm(this, null);
    if (!interaction || !take(interaction, this)) submit.call(this);
  };
}

/**
 * Old portlets also go to their next view by setting `location`, which would put the portal in place of a document
 * that is not its own. The origin is taken to be the element that the visitor has just used.
 */
export function interceptLocation(take: (interaction: Interaction, origin: Element | undefined) => boolean): void {
  let origin: Element | undefined;
  const note = (event: Event): void => void (origin = event.composedPath()[0] as Element);
  for (const type of ["click", "change", "keydown"]) addEventListener(type, note, true);
  // Older browsers lack it, and a portlet may have taken the name.
  navigation?.addEventListener?.("navigate", (event) => {
    const { cancelable, userInitiated, sourceElement, destination, navigationType } = event;
    const isByScript = !userInitiated && !sourceElement && /push|replace/.test(navigationType);
    if (cancelable && isByScript && !destination.sameDocument && take({ url: destination.url }, origin)) {
      event.preventDefault();
    }
  });
}

/** For a `submit` event that will not reach the window, because its form is in a shadow root. */
export function offerForm(event: SubmitEvent, take: Taker): void {
  const form = event.target as HTMLFormElement;
  const interaction = event.defaultPrevented ? undefined : ofForm(form, event.submitter);
  if (interaction && take(interaction, form)) event.preventDefault();
}

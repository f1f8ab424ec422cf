// From an HTTP request to a `PageRequest`: who asks, whether they may, and what the URL says.
import type { IncomingMessage, ServerResponse } from "node:http";
import { traceOf } from "../../../src/observe/trace.js";
import { requestBase } from "../../../src/request-origin.js";
import {
  mayView,
  PageError,
  placePage,
  randomId,
  Visitor,
  type PlacedPage,
  type PlacedWindow,
} from "../model/index.js";
import type { Producers } from "../producers/index.js";
import { OpenConversations, type Conversations } from "../sessions/index.js";
import {
  applySteps,
  isForResource,
  ownSteps,
  PageUrls,
  readPath,
  splitQuery,
  takeParameters,
  type Command,
  type PageAddress,
  type PageState,
  type Signer,
  type StoredStates,
} from "../url/index.js";
import { ActionTokens } from "./action-tokens.js";
import { deviceOf, localesOf, usableLocales } from "./browser-traits.js";
import type { PageRequest } from "./page-request.js";
import type { VisitOptions } from "./visit-options.js";
import { readVisitorCookie, setVisitorCookie } from "./visitor-cookie.js";

/** Where the pages are, as browsers see them. */
export interface SiteAddress {
  secureOrigin?: string | undefined;
  /** The portal's address as the browser has it, which a proxy may hide. The default is the `Host` header. */
  addressOf?: (request: IncomingMessage) => string;
  /** The path of the visitor's cookie. The default is `/`. */
  cookiePath?: string | undefined;
}

/** A host may open several pages for one request, and they must agree on the new visitor. */
const NEW_ID = Symbol("new visitor");

function visibleWindows(page: PlacedPage, options: VisitOptions): ReadonlyMap<string, PlacedWindow> {
  const { unguarded, user } = options;
  if (!unguarded && !mayView(options.page, user)) {
    throw user ? new PageError(403, "This page is not open to you.") : new PageError(401, "Sign in to see this page.");
  }
  if (unguarded || !page.hasGuardedWindows) return page.windows;
  return new Map([...page.windows].filter(([, window]) => mayView(window.settings, user)));
}

/** Another site can make a browser post, or fetch a resource, without its cookie. A new cookie would replace it. */
function maySetCookie(http: IncomingMessage, command: Command | undefined, options: VisitOptions): boolean {
  const isForeignPost = http.method === "POST" && http.headers["sec-fetch-site"] === "cross-site";
  return (command === undefined || command.kind === "late") && (!isForeignPost || options.crossOrigin === true);
}

export class RequestReader {
  constructor(
    private readonly producers: Producers,
    private readonly conversations: Conversations,
    private readonly signer: Signer,
    private readonly storedStates: StoredStates,
    private readonly site: SiteAddress,
  ) {}

  /** Also gives a new visitor their cookie. */
  async read(http: IncomingMessage, response: ServerResponse, options: VisitOptions): Promise<PageRequest> {
    const page = placePage(options.page);
    const windows = visibleWindows(page, options);
    if (options.namespaceSalt && !/^\w{1,64}$/.test(options.namespaceSalt)) {
      throw new PageError(400, "The namespace is not valid.");
    }
    const [path, wholeQuery, filePath] = splitQuery(options.path);
    const read = readPath(await this.storedStates.expand(path), filePath);
    const query = wholeQuery.includes("wsrp-") ? takeParameters(wholeQuery, read) : wholeQuery;
    const { command } = read;
    const visitor = this.#identify(http, response, options, command);

    const shown = isForResource(command) ? undefined : options.from;
    const from = shown === undefined ? undefined : await this.#stateAt(shown, windows);
    const isLink = from !== undefined && command?.kind !== "late" && read.targetId !== undefined;
    const state = isLink ? applySteps(ownSteps(read), windows, from) : applySteps(read.steps, windows);

    const host = (this.site.addressOf?.(http) ?? requestBase(http, false)).split("/")[2]!;
    const tokens = new ActionTokens(this.signer, this.producers, visitor);
    const address: PageAddress = {
      base: options.base,
      origin: `${options.secure ? "https" : "http"}://${host}`,
      secureOrigin: options.secure ? undefined : (this.site.secureOrigin ?? `https://${host}`),
      tokenFor: (id) => tokens.forWindow(page.windows.get(id)),
    };
    const urls = new PageUrls(state, address, this.storedStates);
    if (http.method !== "HEAD") await urls.storeLongState(windows.keys());
    return {
      http,
      trace: traceOf(http),
      options,
      page,
      windows,
      visitor,
      locales: options.locales ? usableLocales(options.locales) : localesOf(http.headers),
      device: options.device ?? deviceOf(http.headers),
      tokens,
      conversations: new OpenConversations(this.conversations, visitor),
      host,
      state,
      urls,
      command,
      query,
      targetId: isForResource(command) ? command.windowId : read.targetId,
      isSecureUrl: read.secure === true,
      notices: read.notices,
      from,
    };
  }

  async #stateAt(url: string, windows: ReadonlyMap<string, PlacedWindow>): Promise<PageState> {
    return applySteps(readPath(await this.storedStates.expand(splitQuery(url)[0])).steps, windows);
  }

  #identify(
    http: IncomingMessage & { [NEW_ID]?: string },
    response: ServerResponse,
    options: VisitOptions,
    command: Command | undefined,
  ): Visitor {
    const known = options.sessionId ?? readVisitorCookie(http);
    if (known !== undefined) return new Visitor(known, options.user, false);
    if (http[NEW_ID] === undefined) {
      http[NEW_ID] = randomId();
      if (maySetCookie(http, command, options)) setVisitorCookie(response, http[NEW_ID], this.site.cookiePath, options);
    }
    return new Visitor(http[NEW_ID], options.user, true);
  }
}

import type { IncomingMessage } from "node:http";
import type { Trace } from "../../../src/observe/trace.js";
import {
  PageError,
  type ActionNotice,
  type DeviceClass,
  type PlacedPage,
  type PlacedWindow,
  type Visitor,
} from "../model/index.js";
import { DEFAULTS } from "../preferences/index.js";
import type { OpenConversations } from "../sessions/index.js";
import type { Command, PageState, PageUrls } from "../url/index.js";
import type { ActionTokens } from "./action-tokens.js";
import type { VisitOptions } from "./visit-options.js";

/** One request for a page, read and checked. Every pipeline takes one, and none changes it. */
export interface PageRequest {
  readonly http: IncomingMessage;
  readonly trace: Trace;
  readonly options: VisitOptions;
  readonly page: PlacedPage;
  /** Those that the visitor may see. For this request, the others do not exist. */
  readonly windows: ReadonlyMap<string, PlacedWindow>;

  readonly visitor: Visitor;
  readonly locales: readonly string[];
  readonly device: DeviceClass;
  readonly tokens: ActionTokens;
  /** The visitor's cookies and session ids with each producer, loaded at first use. */
  readonly conversations: OpenConversations;

  /** The host and port by which the browser reached us. */
  readonly host: string;
  readonly state: PageState;
  readonly urls: PageUrls;
  /** What the URL asks for besides a view: an action, a resource or late windows. */
  readonly command: Command | undefined;
  readonly query: string;
  /** The window whose link, form or resource this is. */
  readonly targetId: string | undefined;
  /** The target's portlet wrote this URL with `wsrp-secureURL`. */
  readonly isSecureUrl: boolean;
  /** What became of the last action, for each window where it did not succeed. */
  readonly notices: ReadonlyMap<string, ActionNotice> | undefined;
  /** For a partial update: the state that the browser shows. */
  readonly from: PageState | undefined;
  /** After an action: the windows that it and its events were sent to. */
  readonly reached?: ReadonlySet<string>;
}

/** Whose customisations this request may change. */
export function ownerOf({ options, visitor }: PageRequest): string {
  return options.editDefaults ? DEFAULTS : visitor.owner;
}

/** The same, or nobody if it is certain that they have none. */
export function knownOwnerOf(request: PageRequest): string | undefined {
  return request.visitor.isStranger && !request.options.editDefaults ? undefined : ownerOf(request);
}

/** Throws a `PageError` unless the page has this window, and the visitor may use it. */
export function windowOf({ windows, page, visitor }: PageRequest, id: string): PlacedWindow {
  const window = windows.get(id);
  if (window) return window;
  if (!page.windows.has(id)) throw new PageError(404, "This page has no such window.");
  throw new PageError(visitor.user ? 403 : 401, "This window is not open to you.");
}

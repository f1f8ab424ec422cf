// What all the windows of one request share, whatever state of the page they are asked about.
import type { IncomingMessage, ServerResponse } from "node:http";
import { traceOf, type Trace } from "../../src/observe/trace.js";
import type { UserContext } from "../../src/protocol/types.js";
import { requestBase } from "../../src/request-origin.js";
import { messageOf } from "../../src/user-error.js";
import { mayView } from "./access.js";
import { DEFAULTS, NO_ROWS, rowFor, type ByWindow } from "./clones/customisations.js";
import type { WindowRows } from "./clones/resolve.js";
import { planOf, type PagePlan, type PlacedWindow } from "./page-plan.js";
import type { EngineParts } from "./parts.js";
import type { ProducerEntry } from "./producers.js";
import type { DeviceClass, VisitOptions } from "./types.js";
import { deviceOf, localesOf, usableLocales } from "./visitor/browser-traits.js";
import { OpenConversations } from "./visitor/open-conversations.js";
import { userContextOf } from "./visitor/user-context.js";
import type { Visitor } from "./visitor/visitor.js";

export type PageRows = [own: ByWindow, below: ByWindow];

export function rowsOf([own, below]: PageRows, window: PlacedWindow): WindowRows {
  return { own: rowFor(own.get(window.id), window), below: rowFor(below.get(window.id), window) };
}

export class PageRequest {
  readonly parts: EngineParts;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly options: VisitOptions;
  readonly visitor: Visitor;
  readonly plan: PagePlan;
  /** Those that the visitor may see. For this request, the others do not exist. */
  readonly windows: ReadonlyMap<string, PlacedWindow>;
  readonly locales: readonly string[];
  readonly device: DeviceClass;
  readonly conversations: OpenConversations;
  /** The window whose URL with `wsrp-secureURL` was followed. */
  securedWindow: string | undefined;
  #token: string | undefined;
  #users: Map<ProducerEntry, UserContext> | undefined;

  constructor(
    parts: EngineParts,
    request: IncomingMessage,
    response: ServerResponse,
    options: VisitOptions,
    visitor: Visitor,
  ) {
    this.parts = parts;
    this.request = request;
    this.response = response;
    this.options = options;
    this.visitor = visitor;
    this.plan = planOf(options.page);
    this.windows =
      this.plan.hasGuardedWindows && !options.unguarded
        ? new Map([...this.plan.windows].filter(([, window]) => mayView(window.settings, options.user)))
        : this.plan.windows;
    this.locales = options.locales ? usableLocales(options.locales) : localesOf(request.headers);
    this.device = options.device ?? deviceOf(request.headers);
    this.conversations = new OpenConversations(parts.conversations, visitor);
  }

  get trace(): Trace {
    return traceOf(this.request);
  }

  /** The host and port by which the browser reached us. */
  get host(): string {
    return (this.parts.addressOf?.(this.request) ?? requestBase(this.request, false)).split("/")[2]!;
  }

  get token(): string {
    return (this.#token ??= this.parts.signer.actionToken(this.visitor.session));
  }

  /** A sandboxed producer can read the token in its own URLs, so it gets one that is good for its window alone. */
  tokenFor(windowId: string): string {
    const window = this.plan.windows.get(windowId);
    const isSandboxed = window && this.parts.producers.get(window.settings.producer)?.settings.isolation === "sandbox";
    return isSandboxed ? this.parts.signer.actionToken(`${this.visitor.session} ${window.key}`) : this.token;
  }

  /** Whose rows this request reads first, and may write. */
  get owner(): string {
    return this.options.editDefaults ? DEFAULTS : this.visitor.owner;
  }

  /** An anonymous visitor who has only just got a cookie has stored nothing, and that need not be looked up. */
  get isStranger(): boolean {
    return this.visitor.isNew && !this.visitor.user;
  }

  userContextFor(producer: ProducerEntry): UserContext | undefined {
    const { user } = this.visitor;
    if (!user) return undefined;
    let context = (this.#users ??= new Map()).get(producer) as UserContext | undefined;
    if (!context) this.#users.set(producer, (context = userContextOf(user, producer.settings)));
    return context;
  }

  /** The page's customisations as they are now. Not a promise when they are in memory. */
  loadRows(): PageRows | Promise<PageRows> {
    const { customisations } = this.parts;
    const defaults = customisations.of(this.plan.key, DEFAULTS);
    const own = this.options.editDefaults
      ? defaults
      : this.isStranger
        ? NO_ROWS
        : customisations.of(this.plan.key, this.owner);
    const below = this.options.editDefaults ? NO_ROWS : defaults;
    return own instanceof Promise || below instanceof Promise ? Promise.all([own, below]) : [own, below];
  }

  /** For bookkeeping whose failure should not undo what a producer has already done. */
  warnOf(what: string): (error: unknown) => void {
    return (error) => this.parts.log.warn({ requestId: this.trace.requestId, cause: messageOf(error) }, what);
  }
}

import type { ApplicationDefinition, PortletDefinition } from "../../src/container/definitions.js";
import type { RequestOf } from "../../src/protocol/operations.js";
import type { MarkupParams, Templates } from "../../src/protocol/types.js";
import type { Caller } from "../access/callers.js";
import type { Call } from "../call.js";
import type { Quirks } from "../quirks.js";
import { Deadline } from "./deadline.js";
import { MODES, WINDOW_STATES } from "./modes.js";
import { PortletCookies } from "./portlet-cookies.js";
import { knowUser, type KnownUser } from "./user.js";
import type { WindowPreferences } from "./window-preferences.js";
import type { WindowSession } from "./window-session.js";

export type WindowRequest = Omit<RequestOf<"getMarkup">, "markupParams">;

/** What the four operations that run portlet code have in common: one portlet, in one window, for one user. */
export class PortletWindow {
  readonly id: string;
  readonly deadline: Deadline;
  readonly templates: Templates | undefined;
  #cookies: PortletCookies | undefined;

  constructor(
    readonly call: Call,
    readonly request: WindowRequest,
    readonly params: MarkupParams,
    readonly caller: Caller,
    readonly quirks: Quirks,
    readonly application: ApplicationDefinition,
    readonly definition: PortletDefinition,
    readonly session: WindowSession,
    readonly preferences: WindowPreferences,
  ) {
    const { portletInstanceKey, namespacePrefix, templates } = request.runtimeContext;
    const handle = request.portletContext.portletHandle;
    // 1.0 may give neither key nor prefix. A window is then known by the handle that it had first.
    this.id = portletInstanceKey || namespacePrefix || (session.note(`window ${handle}`) ?? handle);
    this.deadline = new Deadline(call.response);
    this.templates = templates ?? this.#recall<Templates>(`templates ${this.id}`);
  }

  get cookies(): PortletCookies {
    return (this.#cookies ??= new PortletCookies(this.call, this.caller.owner, this.session.place.userKey));
  }

  get user(): KnownUser | undefined {
    const { userContext } = this.request;
    return userContext ? knowUser(userContext) : this.#recall<KnownUser>("user");
  }

  /** What a URL template may ask to have copied from the request. */
  get templateValues(): Record<string, string | undefined> {
    const { portletContext, runtimeContext, userContext } = this.request;
    const { portletInstanceKey, pageState, portletStates } = runtimeContext;
    return {
      portletHandle: portletContext.portletHandle,
      userContextKey: userContext?.userContextKey ?? this.user?.key,
      sessionID: this.session.id,
      portletInstanceKey,
      pageState,
      portletStates,
    };
  }

  get modeSpellings(): string[] {
    return this.#spellings(this.params.validNewModes, this.params.mode, "modes");
  }

  get windowStateSpellings(): string[] {
    return this.#spellings(this.params.validNewWindowStates, this.params.windowState, "windowStates");
  }

  writeMode(mode: string): string {
    return MODES.write(mode, this.modeSpellings);
  }

  writeWindowState(state: string): string {
    return WINDOW_STATES.write(state, this.windowStateSpellings);
  }

  /** Our descriptions let a consumer that holds a session leave out the user context and the templates. */
  noteInSession(): void {
    const { userContext, runtimeContext } = this.request;
    const { session, preferences } = this;
    if (userContext) session.setNote("user", JSON.stringify(knowUser(userContext)));
    if (runtimeContext.templates) session.setNote(`templates ${this.id}`, JSON.stringify(runtimeContext.templates));
    if (preferences.created && !runtimeContext.portletInstanceKey && !runtimeContext.namespacePrefix) {
      session.setNote(`window ${preferences.created.handle}`, this.id);
    }
  }

  /** Only a consumer that names the session may have left something out on the strength of it. */
  #recall<T>(key: string): T | undefined {
    const note = this.request.runtimeContext.sessionParams?.sessionID && this.session.note(key);
    return note ? (JSON.parse(note) as T) : undefined;
  }

  #spellings(valid: string[] = [], current: string, announced: "modes" | "windowStates"): string[] {
    return [current, ...valid, ...(this.caller.registration?.data[announced] ?? [])];
  }
}

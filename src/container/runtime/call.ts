// What the request and the response of one call share.
import { PortletModeException, WindowStateException } from "../../portlet/index.js";
import { matchLocale } from "../../text/locale.js";
import type { PortletSlot } from "../application/portlet-slot.js";
import type { MarkupSupport } from "../definitions.js";
import type { Phase } from "../descriptor/model.js";
import { UnsupportedError } from "../errors.js";
import type { Invocation } from "../invocation.js";
import { bareType, covers } from "../media-types.js";
import { Preferences } from "./preferences.js";
import { SessionAccess } from "./session.js";

const HTML = ["text/html"];

/** The most exact type that both patterns allow. */
function commonType(supported: string, accepted: string): string | undefined {
  if (supported === accepted && !supported.includes("*")) return supported;
  const wanted = bareType(accepted);
  const narrow = covers(wanted, supported) ? supported : covers(supported, wanted) ? wanted : undefined;
  if (!narrow?.includes("*")) return narrow;
  return covers(narrow, "text/html") ? "text/html" : undefined;
}

export class Call {
  /** The media type of the markup, and what the portlet supports for it. */
  readonly mimeType: string;
  readonly #support: MarkupSupport;
  #locale: string | undefined;
  #preferences: Preferences | undefined;
  #session: SessionAccess | undefined;
  #signal: AbortSignal | undefined;
  ended = false;
  /** The portlet URLs written so far, so that `encodeURL` can tell one that comes back to it as text. */
  readonly writtenUrls: string[] = [];

  constructor(
    readonly slot: PortletSlot,
    readonly invocation: Invocation,
    readonly phase: Phase,
  ) {
    const { handle, supports } = slot.definition;
    const { mode, windowState } = invocation;
    const accepted = invocation.mimeTypes?.length ? invocation.mimeTypes : HTML;
    // Only a render has to produce one of the accepted types.
    const choice = this.#choose(accepted) ?? (phase === "RENDER_PHASE" ? undefined : this.#choose(["*"]));
    if (!choice) {
      const typeFits = supports.some(({ mimeType }) => accepted.some((type) => commonType(mimeType, type)));
      if (typeFits || phase !== "RENDER_PHASE") throw new UnsupportedError(handle, "mode", mode);
      throw new UnsupportedError(handle, "mimeType", accepted.join(", "));
    }
    [this.mimeType, this.#support] = choice;
    if (!this.#support.windowStates.includes(windowState))
      throw new UnsupportedError(handle, "windowState", windowState);
  }

  #choose(accepted: readonly string[]): [string, MarkupSupport] | undefined {
    for (const wanted of accepted) {
      for (const support of this.slot.definition.supports) {
        const type = commonType(support.mimeType, wanted);
        if (type && support.modes.includes(this.invocation.mode)) return [type, support];
      }
    }
    return undefined;
  }

  /** The acceptable types that the portlet supports, the best first. */
  get mimeTypes(): string[] {
    const { supports } = this.slot.definition;
    const types = this.invocation.mimeTypes?.flatMap((type) =>
      supports.flatMap((s) => commonType(s.mimeType, type) ?? []),
    );
    return [...new Set([this.mimeType, ...(types ?? [])])];
  }

  get locale(): string {
    const wanted = this.invocation.locales;
    const offered = this.slot.definition.locales;
    if (offered.length < 2) return offered[0] ?? wanted[0] ?? "en";
    return (this.#locale ??= matchLocale(wanted, offered) ?? offered[0]!);
  }

  get preferences(): Preferences {
    return (this.#preferences ??= new Preferences(this));
  }

  get session(): SessionAccess {
    return (this.#session ??= new SessionAccess(this));
  }

  get signal(): AbortSignal {
    return (this.#signal ??= this.invocation.signal?.() ?? new AbortController().signal);
  }

  /** These three tell what the portlet used, without making it. */
  get usedPreferences(): Preferences | undefined {
    return this.#preferences;
  }

  get usedSession(): SessionAccess | undefined {
    return this.#session;
  }

  get usedSignal(): AbortSignal | undefined {
    return this.#signal;
  }

  allowsMode(mode: string): boolean {
    if (!this.#support.modes.includes(mode)) return false;
    if (mode === this.invocation.mode || (this.invocation.allowedModes?.includes(mode) ?? true)) return true;
    return this.slot.application.definition.customModes.some(
      ({ name, portalManaged }) => name === mode && !portalManaged,
    );
  }

  allowsWindowState(state: string): boolean {
    if (!this.#support.windowStates.includes(state)) return false;
    return state === this.invocation.windowState || (this.invocation.allowedWindowStates?.includes(state) ?? true);
  }

  checkedMode(name: string): string {
    const mode = name.toLowerCase();
    if (this.allowsMode(mode)) return mode;
    const reason = this.#support.modes.includes(mode) ? "the portal does not allow it" : "it is not in <supports>";
    throw new PortletModeException(`The mode "${mode}" cannot be set: ${reason}.`, mode);
  }

  checkedWindowState(name: string): string {
    const state = name.toLowerCase();
    if (this.allowsWindowState(state)) return state;
    const reason = this.#support.windowStates.includes(state)
      ? "the portal does not allow it"
      : "it is not in <supports>";
    throw new WindowStateException(`The window state "${state}" cannot be set: ${reason}.`, state);
  }
}

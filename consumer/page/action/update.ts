import type { UpdateResponse } from "../../../src/protocol/types.js";
import { offeredAs, type ActionNotice } from "../model/index.js";
import { isExclusive, parameterChanges, type PageState } from "../url/index.js";
import { viewFor, type ConnectedWindow } from "../window/index.js";

/** What an action and its events have done to the page so far. */
export interface PageUpdate {
  readonly state: PageState;
  /** The windows whose portlets have been called. */
  readonly reached: Set<string>;
  readonly notices: Map<string, ActionNotice>;
}

/** Applies what an action or event returned. What it does not mention stays as it was. */
export function applyUpdate(state: PageState, window: ConnectedWindow, update: UpdateResponse | undefined): void {
  if (!update) return;
  const { id } = window;
  const current = state.windowOf(id);
  const { navigationalContext: context, newMode, newWindowState } = update;
  const keepsState = !context || (context.opaqueValue === undefined && context.publicValues);
  const windowState = offeredAs(newWindowState, window.portlet.windowStates);
  // A portlet without solo is told "maximized" instead. When it only repeats that, the window stays solo.
  const isEcho = windowState === viewFor(window, state).windowState;
  state.setWindow(id, {
    mode: offeredAs(newMode, window.modes) ?? current.mode,
    windowState: windowState === undefined || isEcho || isExclusive(windowState) ? current.windowState : windowState,
    navigationalState: keepsState ? current.navigationalState : context.opaqueValue || undefined,
  });
  for (const change of parameterChanges(window.portlet, context?.publicValues ?? [])) state.setParameter(change);
}

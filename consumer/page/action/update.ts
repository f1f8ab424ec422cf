import type { UpdateResponse } from "../../../src/protocol/types.js";
import { offeredAs, type ActionNotice } from "../model/index.js";
import { isExclusive, parameterChanges, type PageState } from "../url/index.js";
import { viewFor, viewKey, type ConnectedWindow, type Returned } from "../window/index.js";

/** What an action and its events have done to the page so far. */
export interface PageUpdate {
  readonly state: PageState;
  /** The windows whose portlets have been called. */
  readonly reached: Set<string>;
  readonly notices: Map<string, ActionNotice>;
  /** The markup that came with the last reply of each of those, if any did. */
  readonly markup: Map<string, Returned>;
}

/** Applies what an action or event returned. What it does not mention stays as it was. */
export function applyUpdate(
  { state, markup }: PageUpdate,
  window: ConnectedWindow,
  update: UpdateResponse | undefined,
): void {
  const { id } = window;
  markup.delete(id);
  if (!update) return;
  const current = state.windowOf(id);
  const { navigationalContext: context, newMode, newWindowState, markupContext } = update;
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

  const isOfRefusedMode = Boolean(newMode) && !offeredAs(newMode, window.modes);
  if ((markupContext?.itemString || markupContext?.itemBinary?.length) && !isOfRefusedMode)
    markup.set(id, { markup: markupContext, view: viewKey(window, state) });
}

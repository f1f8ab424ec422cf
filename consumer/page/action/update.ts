import type { UpdateResponse } from "../../../src/protocol/types.js";
import { offeredAs } from "../portlet-facts.js";
import { parameterChanges, type PageState } from "../url/page-state.js";
import type { WindowCall } from "../window-call.js";

/** Applies what an action or event returned. What it does not mention stays as it was. */
export function applyUpdate(state: PageState, call: WindowCall, update: UpdateResponse | undefined): void {
  if (!update) return;
  const { id } = call.window;
  const current = state.windowOf(id);
  const { navigationalContext: context, newMode, newWindowState } = update;
  const keepsState = !context || (context.opaqueValue === undefined && context.publicValues);
  const windowState = offeredAs(newWindowState, call.portlet.windowStates);
  // A portlet that repeats the state that it was told must not undo one that only the portal knows, such as solo.
  const isEcho = windowState === call.viewIn(state).windowState;
  state.setWindow(id, {
    mode: offeredAs(newMode, call.modes) ?? current.mode,
    windowState: windowState === undefined || isEcho ? current.windowState : windowState,
    navigationalState: keepsState ? current.navigationalState : context.opaqueValue || undefined,
  });
  for (const change of parameterChanges(call.portlet, context?.publicValues ?? [])) state.setParameter(change);
}

import type { PortletSlot } from "../application/portlet-slot.js";
import type { Phase } from "../descriptor/model.js";
import type { Invocation } from "../invocation.js";

/** What a call's session and preferences need to know of it. */
export interface CallScope {
  readonly slot: PortletSlot;
  readonly invocation: Invocation;
  readonly phase: Phase;
  readonly ended: boolean;
}

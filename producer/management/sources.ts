// The state of portlets that are about to be cloned, copied or exported.
import { WsrpFault } from "../../src/protocol/faults.js";
import type { FailedPortlets, PortletContext } from "../../src/protocol/types.js";
import type { Caller } from "../access/callers.js";
import type { Portlet, Portlets } from "../access/portlets.js";
import type { Call } from "../call.js";
import type { ProducerLimits } from "../limits.js";
import type { CloneSource, Preferences } from "../state/clones.js";
import { forEachPortlet } from "./batch.js";

export const NO_PREFERENCES: Preferences = new Map();

export type TransferLimits = Pick<ProducerLimits, "batchSize" | "exportBytes">;

export function sourceOf({ definition, clone }: Portlet): CloneSource {
  return { portlet: definition.handle, preferences: clone?.preferences ?? NO_PREFERENCES };
}

/** A check that what one call gathers stays within `exportBytes`, since a short request can name a great deal. */
export function sizeBudget({ exportBytes }: TransferLimits): (bytes: number) => void {
  let total = 0;
  return (bytes) => {
    if (total + bytes <= exportBytes) return void (total += bytes);
    throw new WsrpFault("OperationFailed", `one call may move ${exportBytes} bytes; ask for fewer portlets at once`);
  };
}

export class Sources {
  constructor(
    private readonly portlets: Portlets,
    private readonly limits: TransferLimits,
  ) {}

  gather(
    call: Call,
    caller: Caller,
    contexts: PortletContext[],
  ): Promise<{ done: (CloneSource & { handle: string })[]; failedPortlets: FailedPortlets[] }> {
    const spend = sizeBudget(this.limits);
    return forEachPortlet(this.limits, contexts, async (handle) => {
      const portlet = await this.portlets.find(call, caller, handle);
      spend(portlet.clone?.size ?? 0);
      return { ...sourceOf(portlet), handle };
    });
  }
}

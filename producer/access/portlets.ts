// Which portlets a call may reach.
import type { PortletDefinition } from "../../src/container/definitions.js";
import type { Container } from "../../src/container/host.js";
import type { Log } from "../../src/observe/log.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import { quoted } from "../../src/protocol/message-error.js";
import type { Call } from "../call.js";
import type { ProducerSettings } from "../settings.js";
import type { Clone, Clones } from "../state/clones.js";
import { isPurged, isSuspended, refreshed } from "../state/lease.js";
import { tryWrite } from "../state/try-write.js";
import type { Account } from "./settings.js";
import type { Caller } from "./callers.js";

/** An offered portlet, or a clone of one. */
export interface Portlet {
  definition: PortletDefinition;
  clone: Clone | undefined;
}

export function mayUse(account: Account | undefined, application: string): boolean {
  return account?.applications?.includes(application) ?? true;
}

export function isOffered(call: Call, definition: PortletDefinition): boolean {
  const { application } = definition;
  const inService = (call.application ?? application) === application;
  return inService && mayUse(call.account, application) && (call.version === 2 || !definition.needsVersion2);
}

export function unknownPortlet(handle: string): WsrpFault {
  return new WsrpFault("InvalidHandle", `there is no portlet ${quoted(handle)} for this consumer`);
}

export class Portlets {
  constructor(
    private readonly container: Pick<Container, "catalog">,
    private readonly clones: Clones,
    private readonly leases: ProducerSettings["leases"],
    private readonly now: () => number,
    private readonly log: Log,
  ) {}

  offered(call: Call, handle: string): PortletDefinition | undefined {
    const definition = this.container.catalog.portlets.get(handle);
    return definition && isOffered(call, definition) ? definition : undefined;
  }

  /** The portlet for an ordinary operation. This counts as a use of a clone. */
  async find(call: Call, caller: Caller, handle: string): Promise<Portlet> {
    const offered = this.offered(call, handle);
    if (offered) return { definition: offered, clone: undefined };
    const clone = await this.findClone(call, caller, handle);
    const definition = this.offered(call, clone.portlet);
    // Not InvalidHandle, on which a consumer would forget the clone: its application may come back.
    if (!definition) throw new WsrpFault("OperationFailed", `the portlet ${clone.portlet} is not offered here now`);
    if (isSuspended(clone, this.now())) {
      throw new WsrpFault("ResourceSuspended", "the portlet's lease has run out; renew it with setPortletsLifetime");
    }
    const lease = refreshed(clone, this.now());
    if (lease) await tryWrite(this.clones.setLease([handle], lease), this.log, call.request);
    return { definition, clone: lease ? { ...clone, ...lease } : clone };
  }

  /** One of the caller's clones, even if it is suspended or its application is not deployed just now. */
  async findClone(call: Call, { owner }: Caller, handle: string): Promise<Clone> {
    if (this.offered(call, handle)) {
      throw new WsrpFault(
        "InconsistentParameters",
        `${quoted(handle)} is offered to every consumer; use a clone of it`,
      );
    }
    const clone = await this.clones.find(owner, handle);
    if (!clone || isPurged(clone, this.now(), this.leases.suspendedSeconds)) throw unknownPortlet(handle);
    return clone;
  }
}

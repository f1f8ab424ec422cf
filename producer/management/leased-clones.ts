import type { Lifetime, PortletContext } from "../../src/protocol/types.js";
import type { Caller } from "../access/callers.js";
import type { Clone, Clones, CloneSource, Preferences } from "../state/clones.js";
import { grantLease, toLifetime, type Lease } from "../state/lease.js";

/** Makes and changes a caller's clones, under leases no longer than the operator's `maxSeconds`. */
export class LeasedClones {
  constructor(
    private readonly clones: Clones,
    private readonly maxSeconds: number | undefined,
    private readonly now: () => number,
  ) {}

  grant(proposed: Lifetime | undefined): Lease {
    return grantLease(proposed, this.now(), this.maxSeconds);
  }

  create({ owner }: Caller, sources: CloneSource[], lifetime?: Lifetime): Promise<Clone[]> {
    return this.clones.create(owner, sources, this.grant(lifetime));
  }

  update(clone: Clone, change: (current: Preferences) => Preferences): Promise<Clone> {
    return this.clones.update(clone, change);
  }

  async setLease(handles: string[], lease: Lease): Promise<void> {
    await this.clones.setLease(handles, lease);
  }

  async destroy({ owner }: Caller, handles: string[]): Promise<void> {
    await this.clones.destroy(owner, handles);
  }

  /** The bytes that a clone with these preferences would take. */
  measure(preferences: Preferences): number {
    return this.clones.measure(preferences);
  }

  /** A clone as its consumer is told of it. */
  contextOf(clone: Clone): PortletContext {
    return { portletHandle: clone.handle, scheduledDestruction: toLifetime(clone, this.now()) };
  }
}

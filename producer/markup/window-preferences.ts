import { isDeepStrictEqual } from "node:util";
import type { PreferenceStore } from "../../src/container/invocation.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { StateChange } from "../../src/protocol/types.js";
import type { Caller } from "../access/callers.js";
import type { Portlet } from "../access/portlets.js";
import type { LeasedClones } from "../management/leased-clones.js";
import { NO_PREFERENCES } from "../management/sources.js";
import type { Clone, Preferences } from "../state/clones.js";

/** Makes the change from `before` to `after` in `current`, which a parallel call may have changed in other keys. */
export function rebase(before: Preferences, after: Preferences, current: Preferences): Preferences {
  const merged = new Map(current);
  for (const key of before.keys()) if (!after.has(key)) merged.delete(key);
  for (const [key, values] of after) if (!isDeepStrictEqual(values, before.get(key))) merged.set(key, values);
  return merged;
}

/** The preferences of one call, written as the consumer's `portletStateChange` allows. */
export class WindowPreferences implements PreferenceStore {
  stored: Preferences;
  /** The clone that this call made. */
  created: Clone | undefined;
  readonly #clones: LeasedClones;
  readonly #caller: Caller;
  readonly #portlet: Portlet;
  readonly #stateChange: StateChange;
  #writing: Promise<unknown> | undefined;
  /** Why the last write did not reach the database. A refusal is the portlet's to handle, and is not kept here. */
  #lost: Error | undefined;
  #closed = false;

  constructor(clones: LeasedClones, caller: Caller, portlet: Portlet, stateChange: StateChange) {
    this.stored = portlet.clone?.preferences ?? NO_PREFERENCES;
    this.#clones = clones;
    this.#caller = caller;
    this.#portlet = portlet;
    this.#stateChange = stateChange;
  }

  /** The clone that the window has now, if any. */
  get clone(): Clone | undefined {
    return this.created ?? this.#portlet.clone;
  }

  store(values: Preferences): Promise<void> {
    if (this.#closed) return Promise.reject(new WsrpFault("OperationFailed", "the call has ended"));
    // In turn, so that a portlet that does not wait for one write still gets one clone.
    const snapshot = new Map(values);
    const write = Promise.resolve(this.#writing).then(() => this.#write(snapshot));
    this.#writing = write.then(
      () => (this.#lost = undefined),
      (error: Error) => (this.#lost = error instanceof WsrpFault ? undefined : error),
    );
    return write;
  }

  /** Refuses further writes, and resolves once those so far are durable, whether or not the portlet waited. */
  async close(): Promise<void> {
    this.#closed = true;
    await this.#writing;
    if (this.#lost) throw this.#lost;
  }

  /** Destroys the clone of a call that failed, since the consumer will never hear of it. */
  async discard(): Promise<void> {
    this.#closed = true;
    await this.#writing;
    if (this.created) await this.#clones.destroy(this.#caller, [this.created.handle]);
  }

  async #write(values: Preferences): Promise<void> {
    if (this.#stateChange === "readOnly") {
      throw new WsrpFault("PortletStateChangeRequired", "the portlet must store preferences, and the call is readOnly");
    }
    // An offered portlet is shared by all, so a write makes a clone of it even under readWrite.
    const target = this.created ?? (this.#stateChange === "readWrite" ? this.#portlet.clone : undefined);
    if (target) {
      const updated = await this.#clones.update(target, (current) => rebase(this.stored, values, current));
      if (this.created) this.created = updated;
    } else {
      const source = { portlet: this.#portlet.definition.handle, preferences: values };
      [this.created] = await this.#clones.create(this.#caller, [source]);
    }
    this.stored = values;
  }
}

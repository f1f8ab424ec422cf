import type { Log } from "../../../src/observe/log.js";
import type { PortletContext } from "../../../src/protocol/types.js";
import type { RemoteCallOptions, RemoteProducer } from "../../client/remote/index.js";
import type { PlacedWindow } from "../model/index.js";
import { DEFAULTS, NO_CLONE, type Customisation, type Customisations } from "./customisations.js";
import { CALLS_TO_FOLLOW, inheritedFrom, isBehindDefaults, passDefaultsOn } from "./follow-defaults.js";
import { cloneFrom, resolvePortlet, type ResolvedPortlet } from "./resolve.js";
import type { RetiredClones } from "./retired-clones.js";
import type { WindowLocks } from "./window-locks.js";

/** Keeps each owner's row in step with the clone that the producer has for them. */
export class Clones {
  constructor(
    private readonly customisations: Customisations,
    private readonly retired: RetiredClones,
    private readonly locks: WindowLocks,
    private readonly log: Log,
  ) {}

  /** Stores a returned context as the owner's. If another request got there first, the spare clone is destroyed. */
  async keep(
    window: PlacedWindow,
    owner: string,
    sent: ResolvedPortlet,
    returned: PortletContext | undefined,
    client: RemoteProducer,
  ): Promise<void> {
    const clone = returned && cloneFrom(returned, sent);
    // Defaults are written even when the context is the same: their new version is what outdates cached markup.
    if (!clone && !(owner === DEFAULTS && sent.own)) return;
    const isNewClone = clone !== undefined && clone.handle !== sent.context.portletHandle;
    const isCopy = isNewClone && sent.stateChange === "cloneBeforeWrite";
    const inherited = isCopy ? await inheritedFrom(window, sent, client, this.log) : undefined;
    let overtaken = false;
    await this.customisations.update(window, owner, (row) => {
      overtaken = row.handle !== (sent.own?.handle ?? null) && row.handle !== clone?.handle;
      return overtaken ? undefined : { ...row, ...clone, ...inherited };
    });
    if (overtaken && isNewClone) await this.retired.add({ producer: window.settings.producer, ...clone });
  }

  /** For a clone that its producer no longer knows. */
  async forget(window: PlacedWindow, lost: Customisation): Promise<void> {
    this.log.warn({ window: window.key }, "the producer has lost a clone; its preferences are reset");
    await this.#updateUnlessReplaced(window, lost, { ...NO_CLONE, preferences: null });
  }

  /** Gives a visitor's clone what has changed in the window's defaults since it was made. */
  followDefaults(
    window: PlacedWindow,
    { own, connection }: ResolvedPortlet,
    client: RemoteProducer,
    options: RemoteCallOptions & { timeoutMs: number },
  ): Promise<void> {
    const { owner } = own!;
    return this.locks.hold(window, owner, CALLS_TO_FOLLOW * options.timeoutMs, async () => {
      const clone = resolvePortlet(window, await this.customisations.ofWindow(window, owner), connection);
      if (!isBehindDefaults(window, clone)) return;
      await this.#updateUnlessReplaced(
        window,
        clone.own!,
        await passDefaultsOn(window, clone, client, options, this.log),
      );
    });
  }

  #updateUnlessReplaced(window: PlacedWindow, old: Customisation, columns: Partial<Customisation>): Promise<void> {
    return this.customisations.update(window, old.owner, (row) =>
      row.handle === old.handle ? { ...row, ...columns } : undefined,
    );
  }
}

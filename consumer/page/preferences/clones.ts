import type { Log } from "../../../src/observe/log.js";
import type { PortletContext } from "../../../src/protocol/types.js";
import type { Connection, RemoteCallOptions, RemoteProducer } from "../../client/remote/index.js";
import type { PlacedWindow } from "../model/index.js";
import { DEFAULTS, NO_CLONE, type Customisation, type Customisations } from "./customisations.js";
import { CALLS_TO_FOLLOW, inheritedFrom, isBehindDefaults, passDefaultsOn } from "./follow-defaults.js";
import { cloneFrom, resolvePortlet, type ResolvedPortlet } from "./resolve.js";
import type { RetiredClones } from "./retired-clones.js";
import { CALLS_TO_MOVE, moveToRegistration, needsMoving } from "./unregistered-clones.js";
import type { WindowLocks } from "./window-locks.js";

/** Keeps each owner's row in step with the clone that the producer has for them. */
export class Clones {
  readonly #moving = new Map<string, Promise<void>>();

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
    const change = (row: Customisation): Customisation | undefined => {
      overtaken = row.handle !== (sent.own?.handle ?? null) && row.handle !== clone?.handle;
      return overtaken ? undefined : { ...row, ...clone, ...inherited };
    };
    await this.customisations.update(window, owner, change, sent);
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

  /** Brings a clone that was made with no registration under the connection's. */
  move(window: PlacedWindow, owner: string, connection: Connection, client: RemoteProducer): Promise<void> {
    const name = `${window.key} ${owner}`;
    const move = async (): Promise<void> => {
      const row = await this.customisations.read(window, owner);
      if (!needsMoving(row, connection)) return;
      const columns = await moveToRegistration(row, connection, client);
      if (columns) await this.#updateUnlessReplaced(window, row, columns);
      else this.log.warn({ window: window.key }, "the producer cannot copy a clone that was made before we registered");
    };
    // Everyone who views the page meanwhile waits for the same move of its defaults.
    const moving =
      this.#moving.get(name) ??
      this.locks
        .hold(window, owner, CALLS_TO_MOVE * client.settings.timeoutSeconds * 1000, move)
        .finally(() => this.#moving.delete(name));
    this.#moving.set(name, moving);
    return moving;
  }

  #updateUnlessReplaced(window: PlacedWindow, old: Customisation, columns: Partial<Customisation>): Promise<void> {
    return this.customisations.update(window, old.owner, (row) =>
      row.handle === old.handle ? { ...row, ...columns } : undefined,
    );
  }
}

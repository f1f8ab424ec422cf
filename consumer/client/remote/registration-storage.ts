import { KeyedQueue } from "../../../src/keyed-queue.js";
import type { PortletContext } from "../../../src/protocol/types.js";

/** A registration as it is kept: plain JSON. The handle is a secret. */
export interface StoredRegistration {
  handle: string;
  /** In base64. */
  state?: string;
  /** The name that it was made under. Absent from older registrations, which had `wsrp-portal` by default. */
  consumerName?: string;
  /** A digest of the data that was registered, by which a change of settings is noticed. */
  dataDigest: string;
  /** The lease, if there is one, in milliseconds by our own clock. */
  lease?: { from: number; until: number };
  /** When it was made, if that was to replace one that the producer had lost. */
  replacedLostAt?: number;
}

/** Where one producer's registration is kept. */
export interface RegistrationStorage {
  /** Reads past any cache. */
  load(): Promise<StoredRegistration | undefined>;
  /** `undefined` removes it. */
  save(registration: StoredRegistration | undefined): Promise<void>;
  /** Runs `work` while no other instance runs any for this producer. `work` makes SOAP calls, loads and saves. */
  exclusively<T>(work: () => Promise<T>): Promise<T>;
  /** Whether clones are kept that would be lost with the registration. */
  hasClones(): Promise<boolean>;
  /** One of the clones that were made with no registration, if any is kept. */
  unregisteredClone(): Promise<PortletContext | undefined>;
}

/** Keeps the registration for as long as the process lives. */
export function memoryRegistrationStorage(): RegistrationStorage {
  const queue = new KeyedQueue();
  let kept: StoredRegistration | undefined;
  return {
    load: () => Promise.resolve(kept),
    save: (registration) => Promise.resolve(void (kept = registration)),
    exclusively: (work) => queue.run("", work),
    hasClones: () => Promise.resolve(false),
    unregisteredClone: () => Promise.resolve(undefined),
  };
}

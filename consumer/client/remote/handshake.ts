// From a producer's ports to a connection: the registration that all instances share, and the description under it.
import type { Log } from "../../../src/observe/log.js";
import { SoapFault } from "../../../src/protocol/faults.js";
import type { ServiceDescription } from "../../../src/protocol/types.js";
import { CallError } from "../call-error.js";
import { Connection } from "./connection.js";
import type { DualChannel } from "./dual-channel.js";
import { isFault, Registrar } from "./registrar.js";
import { consumerDataFor, dataDigestOf, renewalTime } from "./registration-data.js";
import type { RegistrationStorage, StoredRegistration } from "./registration-storage.js";
import type { RemoteProducerSettings } from "./settings.js";
import { inStep, SetupError } from "./setup-error.js";

/**
 * What to do about the registration, after a fault or on an administrator's word: send modifyRegistration, renew its
 * lease, register again because the producer has lost it, or replace one that still works.
 */
export type Remedy = "modify" | "renew" | "lost" | "replace";

export interface RemedyRequest {
  remedy: Remedy;
  /** The fault that calls for the remedy. Absent when an administrator asked for it. */
  fault?: unknown;
  /** The registration that got the fault. If another instance has replaced it since, nothing is done. */
  handle?: string;
}

/** A producer that forgets each registration at once would otherwise be sent new ones without end. */
const REPLACE_AGAIN_AFTER_MS = 60_000;

const faultIn = (error: unknown): unknown => (error instanceof SetupError ? error.cause : error);

export function remedyFor(error: unknown): Remedy | undefined {
  if (isFault(error, "InvalidRegistration")) return "lost";
  if (isFault(error, "ModifyRegistrationRequired")) return "modify";
  return isFault(error, "ResourceSuspended") ? "renew" : undefined;
}

export const isLostRegistration = (error: unknown): boolean => remedyFor(faultIn(error)) === "lost";

export class Handshake {
  readonly registrar: Registrar;
  /** What went wrong without stopping the connection. */
  warning: SetupError | undefined;
  readonly #channel: DualChannel;
  readonly #settings: RemoteProducerSettings;
  readonly #storage: RegistrationStorage;
  readonly #log: Log;

  constructor(channel: DualChannel, settings: RemoteProducerSettings, storage: RegistrationStorage, log: Log) {
    this.registrar = new Registrar(channel, settings);
    this.registrar.onProblem = ({ message }) =>
      log.warn({ producer: settings.name, problem: message }, "part of a service description was left out");
    this.#channel = channel;
    this.#settings = settings;
    this.#storage = storage;
    this.#log = log;
  }

  /** Reads the description under the shared registration, after making or repairing that as needed. */
  async run(wanted?: RemedyRequest): Promise<Connection> {
    let registration = await inStep("registration", () => this.#current());
    if (!registration) return this.#connectFirstTime(wanted?.remedy === "replace");
    if (wanted && (!wanted.fault || wanted.handle === registration.handle)) {
      return this.#afterRemedy(wanted.remedy, registration, wanted.fault);
    }
    try {
      registration = await this.#keepCurrent(registration);
      return await this.#connect(registration);
    } catch (error) {
      const needed = remedyFor(faultIn(error));
      if (!needed) throw error;
      return this.#afterRemedy(needed, registration, error);
    }
  }

  /** The handle in the settings, if there is one, overrules the one that is kept. */
  async #current(): Promise<StoredRegistration | undefined> {
    const { handle, state, enabled } = this.#settings.registration;
    if (!handle) return enabled ? this.#storage.load() : undefined;
    const kept = await this.#storage.load();
    return kept?.handle === handle
      ? kept
      : { handle, state, dataDigest: dataDigestOf(consumerDataFor(this.#settings.registration)) };
  }

  /** Changes the registration, unless another instance did while we waited for the lock. */
  #change(seen: StoredRegistration | undefined, work: () => Promise<StoredRegistration>): Promise<StoredRegistration> {
    const change = async (): Promise<StoredRegistration> => {
      const current = await this.#current();
      if (current && JSON.stringify(current) !== JSON.stringify(seen)) return current;
      const changed = await work();
      await this.#storage.save(changed).catch(async (error) => {
        if (changed.handle !== seen?.handle) await this.#end(changed);
        throw error;
      });
      return changed;
    };
    return inStep("registration", () => this.#storage.exclusively(change));
  }

  async #connect(registration: StoredRegistration): Promise<Connection> {
    const description = await inStep("description", () => this.registrar.describe(registration));
    return new Connection(this.#channel, description, registration);
  }

  #describeUnregistered(): Promise<ServiceDescription> {
    return inStep("description", () => this.registrar.describeUnregistered());
  }

  /** `insist` is an administrator's word to register, whatever becomes of the clones that were made without. */
  async #connectFirstTime(insist = false): Promise<Connection> {
    const description = await this.#describeUnregistered();
    const { enabled } = this.#settings.registration;
    if (enabled && this.#channel.supports("register")) {
      if (!insist && !description.requiresRegistration && (await this.#wouldStrandClones())) {
        this.#log.debug({ producer: this.#settings.name }, "not registering, to keep clones that were made without");
        return new Connection(this.#channel, description, undefined);
      }
      try {
        return await this.#connect(await this.#change(undefined, () => this.#register()));
      } catch (error) {
        const refused =
          error instanceof SetupError && error.step === "registration" && error.cause instanceof SoapFault;
        if (!refused || description.requiresRegistration) throw error;
        // Some producers always refuse, with the same fault as one whose database is down. So we go on without a
        // registration, but not for good: each refresh tries again.
        this.warning = error;
      }
    } else if (description.requiresRegistration) {
      const cause = new CallError(
        "unsupported",
        `the producer requires registration${enabled ? " and has no registration port" : ""}`,
      );
      const otherWay = enabled ? "" : "Turn on registration.enabled. Or: ";
      throw new SetupError(
        "registration",
        cause,
        `${otherWay}Ask its operator for a handle, and give it as registration.handle.`,
      );
    }
    return new Connection(this.#channel, description, undefined);
  }

  /** Only an export is sure to carry all of a clone over to a registration. */
  async #wouldStrandClones(): Promise<boolean> {
    const clone = await inStep("registration", () => this.#storage.unregisteredClone());
    if (!clone) return false;
    if (!this.#channel.supports("exportPortlets")) return true;
    const request = { portletContext: [clone], exportByValueRequired: true };
    const reply = await this.#channel.send("exportPortlets", request).catch(() => undefined);
    return !reply?.exportedPortlet?.length;
  }

  async #register(): Promise<StoredRegistration> {
    const registration = await this.registrar.register();
    this.#log.info(
      { producer: this.#settings.name, consumerName: registration.consumerName },
      "registered with the producer",
    );
    return registration;
  }

  /** Sends changed settings and renews a lease that is due. If either fails, the registration still serves. */
  async #keepCurrent(kept: StoredRegistration): Promise<StoredRegistration> {
    let registration = kept;
    try {
      if (
        kept.dataDigest !== dataDigestOf(consumerDataFor(this.#settings.registration, kept)) &&
        this.#channel.supports("modifyRegistration")
      ) {
        registration = await this.#change(kept, () => this.registrar.modify(kept));
      }
      const leased = registration;
      if (renewalTime(leased) <= Date.now())
        registration = await this.#change(leased, () => this.registrar.renew(leased));
    } catch (error) {
      if (isLostRegistration(error)) throw error;
      this.warning = error as SetupError;
    }
    return registration;
  }

  async #afterRemedy(remedy: Remedy, old: StoredRegistration, cause?: unknown): Promise<Connection> {
    const { registrar } = this;
    if (remedy === "modify") return this.#connect(await this.#change(old, () => registrar.modify(old)));
    if (remedy === "renew") return this.#connect(await this.#change(old, () => registrar.renew(old)));
    if (remedy === "lost" && !(await inStep("registration", () => this.#mayReplaceLost(old)))) {
      throw new SetupError("registration", faultIn(cause));
    }
    if (!this.#channel.supports("register")) {
      // The producer has given up registration since ours was made.
      await inStep("registration", () => this.#storage.save(undefined));
      return this.#connectFirstTime();
    }
    await this.#describeUnregistered();
    const replacedLostAt = remedy === "lost" ? Date.now() : undefined;
    const fresh = await this.#change(old, async () => ({ ...(await this.#register()), replacedLostAt }));
    // The old one ends only once the new one is safe. A producer may answer a second registration with the same handle.
    if (remedy === "replace" && fresh.handle !== old.handle) await this.#end(old);
    return this.#connect(fresh);
  }

  async #end(unwanted: StoredRegistration): Promise<void> {
    await this.registrar.deregister(unwanted).catch((err: unknown) => {
      this.#log.warn({ producer: this.#settings.name, err }, "a registration that is not needed could not be ended");
    });
  }

  async #mayReplaceLost({ replacedLostAt = -Infinity }: StoredRegistration): Promise<boolean> {
    const { handle, whenLost } = this.#settings.registration;
    if (Date.now() - replacedLostAt < REPLACE_AGAIN_AFTER_MS) return false;
    if (handle || whenLost === "wait") return false;
    return whenLost === "register" || !(await this.#storage.hasClones());
  }
}

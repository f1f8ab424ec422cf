import { SoapFault, WsrpFault, type FaultName } from "../../../src/protocol/faults.js";
import type { PropertyDescription, RegistrationState, ServiceDescription } from "../../../src/protocol/types.js";
import type { Channel } from "../soap/channel.js";
import {
  askedProperties,
  consumerDataFor,
  contextOf,
  dataDigestOf,
  leaseOf,
  lifetimeOf,
  missingProperties,
  registrationData,
  uniqueConsumerName,
  type ConsumerData,
} from "./registration-data.js";
import type { StoredRegistration } from "./registration-storage.js";
import type { RemoteProducerSettings } from "./settings.js";
import { SetupError } from "./setup-error.js";

export const isFault = (error: unknown, ...names: FaultName[]): error is WsrpFault =>
  error instanceof WsrpFault && names.includes(error.fault);

/** What is asked for when a producer imposes a lease and the settings name no length. */
const USUAL_LEASE_MS = 86_400_000;

/** The calls that make, change and end a registration. It keeps nothing. */
export class Registrar {
  readonly #channel: Channel;
  readonly #settings: Pick<RemoteProducerSettings, "name" | "registration" | "locales">;
  /** The description that says what registration needs. */
  #requirements: ServiceDescription | undefined;
  onProblem: ((problem: Error) => void) | undefined;

  constructor(channel: Channel, settings: Pick<RemoteProducerSettings, "name" | "registration" | "locales">) {
    this.#channel = channel;
    this.#settings = settings;
  }

  /** The registration properties that the producer last asked for. */
  get asked(): PropertyDescription[] {
    return askedProperties(this.#requirements);
  }

  async describe(registration?: StoredRegistration): Promise<ServiceDescription> {
    const request = {
      registrationContext: registration && contextOf(registration),
      desiredLocales: this.#settings.locales,
    };
    const description = await this.#channel.send("getServiceDescription", request, {
      hooks: { onProblem: this.onProblem },
    });
    if (!registration || description.registrationPropertyDescription) this.#requirements = description;
    return description;
  }

  /** The description without a registration. Some producers refuse that, which says that they require one. */
  async describeUnregistered(): Promise<ServiceDescription> {
    try {
      return await this.describe();
    } catch (error) {
      if (isFault(error, "InvalidRegistration")) return { requiresRegistration: true };
      throw error;
    }
  }

  async register(): Promise<StoredRegistration> {
    const settings = this.#settings.registration;
    const lifetime = settings.leaseSeconds ? lifetimeOf(settings.leaseSeconds * 1000) : undefined;
    const consumerName = settings.consumerName ?? uniqueConsumerName(`wsrp-portal-${this.#settings.name}`);
    const data = { consumerName, properties: settings.properties };
    const request = { registrationData: registrationData(data, this.#requirements), lifetime };
    const context = await this.#channel.send("register", request).catch((error) => this.#nameMissingProperties(error));
    return this.#updated({ handle: context.registrationHandle, dataDigest: "" }, data, context);
  }

  async modify(registration: StoredRegistration): Promise<StoredRegistration> {
    await this.describeUnregistered();
    const data = consumerDataFor(this.#settings.registration, registration);
    const request = {
      registrationContext: contextOf(registration),
      registrationData: registrationData(data, this.#requirements),
    };
    const state = await this.#channel
      .send("modifyRegistration", request)
      .catch((error) => this.#nameMissingProperties(error));
    return this.#updated(registration, data, state);
  }

  async renew(registration: StoredRegistration): Promise<StoredRegistration> {
    const { leaseSeconds } = this.#settings.registration;
    const lifetime = lifetimeOf(leaseSeconds ? leaseSeconds * 1000 : USUAL_LEASE_MS);
    const granted = await this.#channel.send("setRegistrationLifetime", {
      registrationContext: contextOf(registration),
      lifetime,
    });
    return { ...registration, lease: leaseOf(granted) };
  }

  /** A registration that the producer has already forgotten counts as ended. */
  async deregister(registration: StoredRegistration): Promise<void> {
    try {
      await this.#channel.send("deregister", { registrationContext: contextOf(registration) });
    } catch (error) {
      if (!isFault(error, "InvalidRegistration")) throw error;
    }
  }

  #updated(old: StoredRegistration, data: ConsumerData, answer: RegistrationState | undefined): StoredRegistration {
    return {
      handle: old.handle,
      state: answer?.registrationState?.toString("base64") || old.state,
      consumerName: data.consumerName,
      dataDigest: dataDigestOf(data),
      lease: leaseOf(answer?.scheduledDestruction) ?? old.lease,
    };
  }

  #nameMissingProperties(error: unknown): never {
    const missing = missingProperties(this.#settings.registration.properties, this.asked);
    if (!(error instanceof SoapFault) || missing.length === 0 || isFault(error, "InvalidRegistration")) throw error;
    throw new SetupError("registration", error, `Give these under registration.properties: ${missing.join(", ")}.`);
  }
}

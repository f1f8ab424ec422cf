import type { Log } from "../../../src/observe/log.js";
import { SoapFault } from "../../../src/protocol/faults.js";
import type { PropertyDescription } from "../../../src/protocol/types.js";
import { CallError } from "../call-error.js";
import type { Connection } from "./connection.js";
import type { DualChannel } from "./dual-channel.js";
import { Handshake, isLostRegistration, remedyFor, type RemedyRequest } from "./handshake.js";
import { renewalTime } from "./registration-data.js";
import type { RegistrationStorage } from "./registration-storage.js";
import type { RemoteProducerSettings } from "./settings.js";
import { inStep, SetupError } from "./setup-error.js";
import { within } from "./within.js";

/** Page views retry a failed setup at most this often. A producer that refuses connections is retried at every view. */
const PAUSE_MS = 1000;
const SOONEST_RENEWAL_MS = 250;

/** Keeps the connection to one producer: makes it in the background, refreshes it, and restores it after faults. */
export class Connector {
  connection: Connection | undefined;
  /** Why the last attempt failed, or what went wrong in it without stopping it. */
  error: SetupError | undefined;
  /** The registration properties that the producer last asked for. */
  asked: PropertyDescription[] = [];
  stopped: "closed" | "deregistered" | undefined;
  readonly #settings: RemoteProducerSettings;
  readonly #openChannel: () => Promise<DualChannel>;
  readonly #storage: RegistrationStorage;
  readonly #log: Log;
  #attempt: Promise<Connection> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #failures = 0;
  #attemptedAt = -Infinity;
  #recoveredAt = -Infinity;

  constructor(
    settings: RemoteProducerSettings,
    openChannel: () => Promise<DualChannel>,
    storage: RegistrationStorage,
    log: Log,
  ) {
    this.#settings = settings;
    this.#openChannel = openChannel;
    this.#storage = storage;
    this.#log = log;
  }

  start(): void {
    if (!this.#attempt && !this.stopped) this.connect().catch(() => {});
  }

  async ready(timeoutMs: number): Promise<Connection> {
    if (this.connection) return this.connection;
    if (this.stopped) throw new CallError("unavailable", `the connection to the producer is ${this.stopped}`);
    const { error } = this;
    // After several timeouts only the background timer tries again, so that pages do not wait for each attempt.
    if (error?.kind === "timeout" && this.#failures >= this.#settings.breaker.failures) throw error;
    const tooSoon = error?.kind !== "unreachable" && performance.now() - this.#attemptedAt < PAUSE_MS;
    if (error && tooSoon && !this.#attempt) throw error;
    return within(this.#attempt ?? this.connect(), timeoutMs, "the producer");
  }

  /** Makes one attempt, after any that is under way. */
  connect(wanted?: RemedyRequest): Promise<Connection> {
    const run = (): Promise<Connection> => this.#run(wanted);
    const attempt = (this.#attempt?.then(run, run) ?? run()).finally(() => {
      if (this.#attempt === attempt) this.#attempt = undefined;
    });
    return (this.#attempt = attempt);
  }

  /** After a fault about the registration: the connection with which to try once more, if there is a better one. */
  async recover(fault: unknown, used: Connection, timeoutMs: number): Promise<Connection | undefined> {
    const remedy = remedyFor(fault);
    if (!remedy || this.stopped || (remedy === "renew" && !used.registration?.lease)) return undefined;
    if (this.connection !== used) return this.connection;
    if (!this.#attempt) {
      // A producer that refuses every registration must not be sent a new one for each page.
      if (Date.now() - this.#recoveredAt < this.#settings.retrySeconds * 1000) return undefined;
      this.#recoveredAt = Date.now();
    }
    const attempt = this.#attempt ?? this.connect({ remedy, fault, handle: used.registration?.handle });
    return within(attempt, timeoutMs, "the producer").catch(() => undefined);
  }

  /** Ends the registration at the producer and forgets it. With `force` it is forgotten even if the producer is down. */
  async deregister(force: boolean): Promise<void> {
    const before = this.stopped;
    await this.stop("deregistered");
    const end = async (): Promise<void> => {
      const registration = await this.#storage.load();
      try {
        if (registration && !this.#settings.registration.handle) {
          const channel = this.connection?.channel ?? (await inStep("wsdl", this.#openChannel));
          await this.#handshakeOn(channel).registrar.deregister(registration);
        }
      } catch (error) {
        // GateIn accepts a registration that it does not require, and then refuses to end it.
        const isOptional = error instanceof SoapFault && this.connection?.description.requiresRegistration === false;
        if (!force && !isOptional) throw error;
        this.#log.warn({ producer: this.#settings.name, err: error }, "the producer was left with our registration");
      }
      await this.#storage.save(undefined);
    };
    try {
      await inStep("registration", () => this.#storage.exclusively(end));
      this.connection = this.error = undefined;
    } catch (error) {
      this.stopped = before;
      this.#schedule();
      throw error;
    }
  }

  async stop(reason: "closed" | "deregistered"): Promise<void> {
    this.stopped = reason;
    clearTimeout(this.#timer);
    await this.#attempt?.catch(() => {});
  }

  #handshakeOn(channel: DualChannel): Handshake {
    return new Handshake(channel, this.#settings, this.#storage, this.#log);
  }

  async #run(wanted: RemedyRequest | undefined): Promise<Connection> {
    let handshake: Handshake | undefined;
    try {
      // A producer whose WSDL has gone may still answer at the ports that we know.
      const known = this.connection?.channel;
      const channel = await inStep("wsdl", this.#openChannel).catch(
        (error: SetupError) => known ?? Promise.reject(error),
      );
      handshake = this.#handshakeOn(channel);
      this.connection = await handshake.run(wanted);
      if (this.#failures) this.#log.info({ producer: this.#settings.name }, "the producer is back");
      this.#failures = 0;
      this.#report(handshake.warning);
      return this.connection;
    } catch (error) {
      this.#failures++;
      const failure = error instanceof SetupError ? error : new SetupError("description", error);
      this.#report(failure);
      if (isLostRegistration(error)) this.connection = undefined;
      throw failure;
    } finally {
      if (handshake?.registrar.asked.length) this.asked = handshake.registrar.asked;
      this.#attemptedAt = performance.now();
      this.#schedule();
    }
  }

  #report(error: SetupError | undefined): void {
    if (error && error.message !== this.error?.message && !this.stopped) {
      const fields = { producer: this.#settings.name, step: error.step, problem: error.message, advice: error.advice };
      this.#log.warn(
        fields,
        this.#failures ? "cannot connect to the producer" : "the producer refused a registration call",
      );
    }
    this.error = error;
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    if (this.stopped) return;
    const { refreshSeconds, retrySeconds } = this.#settings;
    const registration = this.connection?.registration;
    const untilRenewal = registration ? renewalTime(registration) - Date.now() : Infinity;
    // If the renewal is still overdue, it has just failed or was granted no time, so pause before the next.
    const renewIn = untilRenewal > 0 ? Math.max(untilRenewal, SOONEST_RENEWAL_MS) : retrySeconds * 1000;
    const backOff = Math.min(PAUSE_MS * 2 ** (this.#failures - 1), retrySeconds * 1000);
    const delay = this.#failures ? backOff : Math.min(refreshSeconds * 1000, renewIn);
    this.#timer = setTimeout(() => this.start(), Math.ceil(delay)).unref();
  }
}

// One version of a producer: describe, register, render, and deregister.
import type { ServiceDescription } from "../../src/protocol/types.js";
import { describeFailure } from "../client/advice.js";
import { outcomeIsUnknown } from "../client/call-error.js";
import type { Network } from "../client/http/network.js";
import type { DualChannel } from "../client/remote/dual-channel.js";
import { Connection } from "../client/remote/connection.js";
import { Registrar } from "../client/remote/registrar.js";
import { uniqueConsumerName } from "../client/remote/registration-data.js";
import type { StoredRegistration } from "../client/remote/registration-storage.js";
import { SetupError } from "../client/remote/setup-error.js";
import type { RemoteProducerSettings } from "../client/remote/settings.js";
import { checkDescription } from "../rules/description.js";
import type { ProbeFindings } from "./findings.js";
import type { ProbeOptions } from "./options.js";
import { PROBE_NAME, Renderer } from "./renderer.js";
import type { VersionReport } from "./report.js";
import { ResourceSampler } from "./resources.js";

type RegistrationReport = NonNullable<VersionReport["registration"]>;

export class VersionExaminer {
  readonly #settings: RemoteProducerSettings;
  readonly #findings: ProbeFindings;
  readonly #options: ProbeOptions;
  readonly #network: Network;
  readonly #channel: DualChannel;
  readonly #registrar: Registrar;
  /** A name of its own: under the portal's, a producer might hand out the portal's registration, which we would end. */
  readonly #consumerName = uniqueConsumerName(PROBE_NAME);
  readonly #removeByHand = `Ask the producer's operator to remove the consumer named ${this.#consumerName}.`;

  constructor(
    network: Network,
    channel: DualChannel,
    settings: RemoteProducerSettings,
    findings: ProbeFindings,
    options: ProbeOptions,
  ) {
    this.#settings = settings;
    this.#findings = findings;
    this.#options = options;
    this.#network = network;
    this.#channel = channel;
    this.#registrar = new Registrar(this.#channel, {
      ...settings,
      registration: { ...settings.registration, consumerName: this.#consumerName },
    });
  }

  async fill(report: VersionReport): Promise<void> {
    this.#options.progress?.(`Reading the service description of ${this.#findings.place}`);
    let description = await this.#registrar.describeUnregistered();
    const properties = this.#registrar.asked.map(({ name, label }) => ({ name, label: label?.value }));
    const terms: RegistrationReport = { required: description.requiresRegistration, properties, outcome: "none" };
    report.registration = terms;
    const registration = await this.#register(description, terms);
    if (!registration && terms.required) return;
    try {
      if (registration) description = await this.#registrar.describe(registration);
      report.initCookie = description.requiresInitCookie ?? "none";
      checkDescription(description, this.#findings);
      const connection = new Connection(this.#channel, description, registration);
      report.portlets = await new Renderer(
        connection,
        new ResourceSampler(this.#network, connection, this.#findings, this.#options),
        this.#settings,
        this.#findings,
        this.#options,
      ).renderAll();
    } finally {
      if (registration && terms.outcome !== "given") await this.#deregister(registration, terms);
    }
  }

  async #register(
    { requiresRegistration }: ServiceDescription,
    terms: RegistrationReport,
  ): Promise<StoredRegistration | undefined> {
    const { handle, state, enabled } = this.#settings.registration;
    if (handle) {
      terms.outcome = "given";
      return { handle, state, dataDigest: "" };
    }
    if (this.#options.signal?.aborted) return undefined;
    if (!enabled || !this.#channel.supports("register")) {
      const message = `the producer requires registration, and ${enabled ? "has no registration port" : "registering is turned off"}`;
      const advice =
        "Ask its operator for a handle, and give it with --handle, or as registration.handle in the portal.";
      if (requiresRegistration) this.#findings.error("registration-needed", message, advice);
      return undefined;
    }
    this.#options.progress?.(`Registering with ${this.#findings.place}`);
    try {
      return await this.#registrar.register();
    } catch (error) {
      terms.outcome = "refused";
      if (error instanceof SetupError)
        this.#findings.error(
          "registration-properties",
          error.message,
          `${error.advice} Here, use --property NAME=VALUE.`,
        );
      else this.#findings.failure("registration", error);
      if (outcomeIsUnknown(error))
        this.#findings.warning(
          "registration-left",
          "a registration may have been made all the same",
          this.#removeByHand,
        );
      return undefined;
    }
  }

  async #deregister(registration: StoredRegistration, terms: RegistrationReport): Promise<void> {
    this.#options.progress?.(`Deregistering from ${this.#findings.place}`);
    try {
      await this.#registrar.deregister(registration);
      terms.outcome = "removed";
    } catch (error) {
      terms.outcome = "left behind";
      // GateIn refuses deregister whenever it does not require registration. A portal is none the worse for that.
      this.#findings[terms.required ? "error" : "warning"](
        "registration-left",
        `the probe's registration could not be removed: ${describeFailure(error)}`,
        this.#removeByHand,
      );
    }
  }
}

// One version of a producer: describe, register, render, and deregister.
import type { ServiceDescription } from "../../src/protocol/types.js";
import { describeFailure } from "../client/advice.js";
import { outcomeIsUnknown } from "../client/call-error.js";
import { DualChannel } from "../client/remote/dual-channel.js";
import type { Endpoints } from "../client/discovery/endpoints.js";
import { Connection } from "../client/remote/connection.js";
import { Registrar } from "../client/remote/registrar.js";
import { uniqueConsumerName } from "../client/remote/registration-data.js";
import type { StoredRegistration } from "../client/remote/registration-storage.js";
import { SetupError } from "../client/remote/setup-error.js";
import { checkDescription } from "./description-check.js";
import type { Examination } from "./examination.js";
import { PROBE_NAME, Renderer } from "./renderer.js";
import { checkReply } from "./reply-check.js";
import type { VersionReport } from "./report.js";

type RegistrationReport = NonNullable<VersionReport["registration"]>;

class VersionExaminer {
  readonly #examination: Examination;
  readonly #channel: DualChannel;
  readonly #registrar: Registrar;
  /** A name of its own: under the portal's, a producer might hand out the portal's registration, which we would end. */
  readonly #consumerName = uniqueConsumerName(PROBE_NAME);
  readonly #removeByHand = `Ask the producer's operator to remove the consumer named ${this.#consumerName}.`;

  constructor(examination: Examination, endpoints: Endpoints) {
    const { network, security, settings, findings } = examination;
    this.#examination = examination;
    this.#channel = new DualChannel(network, endpoints, security, (call) =>
      checkReply(call, endpoints.version, settings, findings),
    );
    this.#registrar = new Registrar(this.#channel, {
      ...settings,
      registration: { ...settings.registration, consumerName: this.#consumerName },
    });
  }

  async fill(report: VersionReport): Promise<void> {
    const { findings, progress } = this.#examination;
    progress(`ReplyHooks the service description of ${findings.place}`);
    let description = await this.#registrar.describeUnregistered();
    const properties = this.#registrar.asked.map(({ name, label }) => ({ name, label: label?.value }));
    const terms: RegistrationReport = { required: description.requiresRegistration, properties, outcome: "none" };
    report.registration = terms;
    const registration = await this.#register(description, terms);
    if (!registration && terms.required) return;
    try {
      if (registration) description = await this.#registrar.describe(registration);
      report.initCookie = description.requiresInitCookie ?? "none";
      checkDescription(description, findings);
      report.portlets = await new Renderer(
        this.#examination,
        new Connection(this.#channel, description, registration),
      ).renderAll();
    } finally {
      if (registration && terms.outcome !== "given") await this.#deregister(registration, terms);
    }
  }

  async #register(
    { requiresRegistration }: ServiceDescription,
    terms: RegistrationReport,
  ): Promise<StoredRegistration | undefined> {
    const { findings, progress, settings, signal } = this.#examination;
    const { handle, state, enabled } = settings.registration;
    if (handle) {
      terms.outcome = "given";
      return { handle, state, dataDigest: "" };
    }
    if (signal?.aborted) return undefined;
    if (!enabled || !this.#channel.supports("register")) {
      const message = `the producer requires registration, and ${enabled ? "has no registration port" : "registering is turned off"}`;
      const advice =
        "Ask its operator for a handle, and give it with --handle, or as registration.handle in the portal.";
      if (requiresRegistration) findings.error("registration-needed", message, advice);
      return undefined;
    }
    progress(`Registering with ${findings.place}`);
    try {
      return await this.#registrar.register();
    } catch (error) {
      terms.outcome = "refused";
      if (error instanceof SetupError)
        findings.error("registration-properties", error.message, `${error.advice} Here, use --property NAME=VALUE.`);
      else findings.failure("registration", error);
      if (outcomeIsUnknown(error))
        findings.warning("registration-left", "a registration may have been made all the same", this.#removeByHand);
      return undefined;
    }
  }

  async #deregister(registration: StoredRegistration, terms: RegistrationReport): Promise<void> {
    const { findings, progress } = this.#examination;
    progress(`Deregistering from ${findings.place}`);
    try {
      await this.#registrar.deregister(registration);
      terms.outcome = "removed";
    } catch (error) {
      terms.outcome = "left behind";
      // GateIn refuses deregister whenever it does not require registration. A portal is none the worse for that.
      findings[terms.required ? "error" : "warning"](
        "registration-left",
        `the probe's registration could not be removed: ${describeFailure(error)}`,
        this.#removeByHand,
      );
    }
  }
}

export async function examineVersion(
  examination: Examination,
  endpoints: Endpoints,
  report: VersionReport,
): Promise<void> {
  try {
    await new VersionExaminer(examination, endpoints).fill(report);
  } catch (error) {
    examination.findings.failure("description", error);
  }
}

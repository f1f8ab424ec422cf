// One portlet of a running application: its instance, whether it is in service, and the calls that are in it.
import { GenericPortlet, UnavailableException } from "../../portlet/index.js";
import type { Portlet, PortletConfig, PortletFilter, PreferencesValidator } from "../../portlet/index.js";
import type { PortletDefinition, PreferenceDefinition } from "../definitions.js";
import { namesPortlet, type Phase, type PortletDescriptor } from "../descriptor/model.js";
import { PortletFailedError, PortletUnavailableError } from "../errors.js";
import { createConfig } from "./context.js";
import type { DescribedPortlet } from "./describe.js";
import type { RunningApplication } from "./running-application.js";
import { noteCall } from "./running-code.js";
import { withinSeconds } from "./time-limit.js";

/** How long a portlet stays out when it gave no estimate, or its `init` failed in another way. */
const RETRY_SECONDS = 10;

export class PortletSlot {
  readonly definition: PortletDefinition;
  readonly descriptor: PortletDescriptor;
  readonly config: PortletConfig;
  readonly preferences: ReadonlyMap<string, PreferenceDefinition>;
  readonly publicNames: ReadonlySet<string>;
  readonly filters: Record<Phase, PortletFilter[]>;
  readonly validator: PreferencesValidator | undefined;
  /** Why the portlet is not in service, if `init` is the reason. */
  initFailure: PortletFailedError | undefined;
  #instance: Portlet | undefined;
  #starting: Promise<void> | undefined;
  #outUntil = 0;
  #calls = 0;
  #onIdle: (() => void) | undefined;
  #stopped: Promise<void> | undefined;

  constructor(
    readonly application: RunningApplication,
    described: DescribedPortlet,
  ) {
    const { definition, descriptor } = described;
    this.definition = definition;
    this.descriptor = descriptor;
    this.config = createConfig(described, application.descriptor, application.context);
    this.preferences = new Map(definition.preferences.map((preference) => [preference.name, preference]));
    this.publicNames = new Set(definition.publicParameters.map(({ identifier }) => identifier));
    this.validator = descriptor.validator && application.create(descriptor.validator, "validate");
    const mapped = application.descriptor.filterMappings
      .filter(({ portlets }) => portlets.some((pattern) => namesPortlet(pattern, definition.name)))
      .map(({ filter }) => application.filters.get(filter)!);
    const filtersOf = (phase: Phase): PortletFilter[] =>
      [...new Set(mapped)].filter(({ phases }) => phases.includes(phase)).map(({ filter }) => filter);
    this.filters = {
      ACTION_PHASE: filtersOf("ACTION_PHASE"),
      EVENT_PHASE: filtersOf("EVENT_PHASE"),
      RENDER_PHASE: filtersOf("RENDER_PHASE"),
      RESOURCE_PHASE: filtersOf("RESOURCE_PHASE"),
    };
  }

  /** Makes an instance and calls `init`. A failure is logged, and keeps the portlet out of service. */
  start(): Promise<void> {
    return (this.#starting ??= this.#initialize().finally(() => (this.#starting = undefined)));
  }

  async #initialize(): Promise<void> {
    noteCall(this.definition.handle);
    try {
      const portlet = this.application.create<Portlet>(this.descriptor.portletClass, "render");
      if (portlet instanceof GenericPortlet) await GenericPortlet.prototype.init.call(portlet, this.config);
      await withinSeconds(this.application.limits.lifecycleSeconds, "init", () => portlet.init?.(this.config));
      this.#instance = portlet;
      this.#outUntil = 0;
      this.initFailure = undefined;
    } catch (error) {
      this.initFailure = this.failure(error, "init");
      this.#takeOut(error);
    }
  }

  #takeOut(error: unknown): void {
    const stated = error instanceof UnavailableException ? error : undefined;
    const seconds = stated && stated.getUnavailableSeconds() > 0 ? stated.getUnavailableSeconds() : RETRY_SECONDS;
    this.#outUntil = Math.max(this.#outUntil, stated?.isPermanent() ? Infinity : Date.now() + seconds * 1000);
    if (stated?.isPermanent() && this.#instance) void this.stop();
  }

  #unavailable(): PortletUnavailableError {
    const seconds = Math.max(1, Math.ceil((this.#outUntil - Date.now()) / 1000));
    return new PortletUnavailableError(this.definition.handle, Number.isFinite(seconds) ? seconds : undefined);
  }

  /** Tries `init` again if that is due. Rejects while the portlet is out of service. */
  async instance(): Promise<Portlet> {
    if (this.#outUntil && Date.now() < this.#outUntil) throw this.#unavailable();
    if (!this.#instance) await this.start();
    if (!this.#instance) throw this.#unavailable();
    return this.#instance;
  }

  get isAtWork(): boolean {
    return this.#calls > 0;
  }

  enter(): void {
    noteCall(this.definition.handle);
    this.#calls++;
  }

  leave(): void {
    if (--this.#calls === 0) this.#onIdle?.();
  }

  /** Logs what portlet code threw, and words it for the host. */
  failure(error: unknown, during: string, fields?: object): PortletFailedError {
    const { handle } = this.definition;
    const location = this.application.report(error, `The portlet ${handle} failed in ${during}`, {
      ...fields,
      portlet: handle,
    });
    return new PortletFailedError(handle, error, location);
  }

  /** As `failure`, for a request, where an `UnavailableException` takes the portlet out of service. */
  requestFailure(error: unknown, during: string, fields?: object): PortletFailedError | PortletUnavailableError {
    const failure = this.failure(error, during, fields);
    if (!(error instanceof UnavailableException)) return failure;
    this.#takeOut(error);
    return this.#unavailable();
  }

  /** Waits for the calls in flight, and then calls `destroy`. */
  stop(): Promise<void> {
    return (this.#stopped ??= this.#stop());
  }

  async #stop(): Promise<void> {
    const seconds = this.application.limits.lifecycleSeconds;
    const attempt = (what: string, work: () => unknown): Promise<unknown> =>
      withinSeconds(seconds, what, work).catch((error: unknown) => this.failure(error, "destroy"));
    if (this.#calls)
      await attempt("Ending the calls in flight", () => new Promise<void>((idle) => (this.#onIdle = idle)));
    const portlet = this.#instance;
    this.#instance = undefined;
    this.#outUntil = Infinity;
    await attempt("destroy", () => portlet?.destroy?.());
  }
}

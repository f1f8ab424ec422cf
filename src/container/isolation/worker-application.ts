// An application that runs in a worker thread, which is replaced when it dies. Sessions and preferences stay with the
// host, so a death loses only the calls in progress and what the application held in its variables.
import { messageOf } from "../../user-error.js";
import type { ApplicationOptions } from "../application/application.js";
import type { DescribedApplication } from "../application/describe.js";
import type { PublicFiles } from "../application/files.js";
import type { ApplicationDefinition, PortletDefinition } from "../definitions.js";
import { WorkerUnavailableError, type PortletFailedError } from "../errors.js";
import type { ResourceResult } from "../invocation.js";
import type { Location } from "../loading/location.js";
import { asBuffer, sendInvocation, type AnyInvocation, type PhaseName } from "./messages.js";
import { receiveError } from "./sent-error.js";
import type { ServedApplication, ServedPortlet } from "./served.js";
import { Thread } from "./thread.js";

/** So many deaths within the period earn a rest. */
const DEATHS = 3;
const PERIOD_MS = 300_000;
const REST_SECONDS = 60;

export class WorkerApplication implements ServedApplication {
  readonly definition: ApplicationDefinition;
  /** Known once it has started. */
  files!: PublicFiles;
  portlets: ServedPortlet[] = [];
  readonly #initFailures = new Map<string, PortletFailedError>();
  #thread: Thread | undefined;
  #state: "starting" | "serving" | "stopped" = "starting";
  #deaths: number[] = [];
  #restingUntil = 0;
  #restart: NodeJS.Timeout | undefined;

  constructor(
    private readonly location: Location,
    private readonly described: DescribedApplication,
    private readonly options: ApplicationOptions,
  ) {
    this.definition = described.definition;
  }

  get restingSeconds(): number | undefined {
    const seconds = Math.ceil((this.#restingUntil - performance.now()) / 1000);
    return seconds > 0 ? seconds : undefined;
  }

  async start(): Promise<void> {
    await this.#launch();
    this.portlets = this.definition.portlets.map((definition) => this.#serve(definition));
  }

  async #launch(): Promise<void> {
    const { limits, authoring, log } = this.options;
    const { name, origin, root } = this.location;
    const data = { location: { name, origin, root }, described: this.described, limits, authoring };
    this.#thread = new Thread(data, log, () => {
      if (this.#state === "serving") this.#replace();
    });
    const { files, initFailures } = await this.#thread.started;
    this.files = files;
    this.#initFailures.clear();
    for (const [handle, error] of initFailures)
      this.#initFailures.set(handle, receiveError(error) as PortletFailedError);
    if (this.#state === "starting") this.#state = "serving";
  }

  #replace(): void {
    const { name } = this.location;
    const now = performance.now();
    this.#state = "starting";
    this.#deaths = [...this.#deaths.filter((time) => time > now - PERIOD_MS), now];
    const restMs = this.#deaths.length < DEATHS ? 0 : REST_SECONDS * 1000;
    this.#restingUntil = now + restMs;
    if (restMs) {
      const message = `${name} is rested for ${REST_SECONDS} s, as its worker has died ${this.#deaths.length} times`;
      this.options.log.error({ application: name }, message);
    }
    this.#restart = setTimeout(() => void this.#relaunch(), restMs).unref();
  }

  async #relaunch(): Promise<void> {
    const { name } = this.location;
    const { log, limits } = this.options;
    try {
      await this.#launch();
      log.info({ application: name }, `The worker of ${name} was replaced`);
    } catch (error) {
      if (this.#state === "stopped") return;
      log.error({ application: name }, `The new worker of ${name} did not start: ${messageOf(error)}`);
      this.#replace();
      await this.#thread?.stop(limits.lifecycleSeconds);
    }
  }

  #ready(portlet: string): Thread {
    if (this.#state === "serving" && !this.#thread!.isStalled) return this.#thread!;
    throw new WorkerUnavailableError(portlet, this.restingSeconds ?? 1);
  }

  #serve(definition: PortletDefinition): ServedPortlet {
    const { handle } = definition;
    const initFailures = this.#initFailures;
    const run = async <R>(kind: PhaseName, invocation: AnyInvocation): Promise<R> => {
      const result = await this.#ready(handle).run(
        handle,
        { kind, invocation: sendInvocation(invocation) },
        invocation,
      );
      initFailures.delete(handle);
      return result as R;
    };
    return {
      definition,
      location: this.location,
      get initFailure() {
        return initFailures.get(handle);
      },
      render: (invocation) => run("render", invocation),
      action: (invocation) => run("action", invocation),
      event: (invocation) => run("event", invocation),
      async resource(invocation) {
        const result = await run<ResourceResult>("resource", invocation);
        return typeof result.body === "string" ? result : { ...result, body: asBuffer(result.body) };
      },
      validatePreferences: async (values, previous) => {
        await this.#ready(handle).run(handle, { kind: "validate", portlet: handle, values, previous });
      },
    };
  }

  async stop(): Promise<void> {
    const { name } = this.location;
    this.#state = "stopped";
    clearTimeout(this.#restart);
    await this.#thread?.stop(this.options.limits.lifecycleSeconds);
    await this.location
      .release()
      .catch((err: unknown) =>
        this.options.log.error({ application: name, err }, `The files of ${name} were not removed`),
      );
  }
}

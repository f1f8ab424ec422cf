// Which version of each application is serving, and the swap from one to the next.
import { KeyedQueue } from "../keyed-queue.js";
import type { Log } from "../observe/log.js";
import { messageOf } from "../user-error.js";
import { Application } from "./application/application.js";
import { describeFolder, refuseWarnings } from "./application/describe.js";
import type { PortletSlot } from "./application/portlet-slot.js";
import type { ApplicationDefinition, Catalog } from "./definitions.js";
import { DeploymentError } from "./errors.js";
import type { ContainerLimits } from "./limits.js";
import { applicationNameOf, locate } from "./loading/location.js";
import { formatLocation } from "./loading/source-lines.js";

interface Options {
  log: Log;
  limits: ContainerLimits;
  cacheFolder?: string;
  strict?: boolean;
}

export class Deployments {
  catalog: Catalog = { applications: new Map(), portlets: new Map() };
  readonly applications = new Map<string, Application>();
  slots: ReadonlyMap<string, PortletSlot> = new Map();
  readonly #queue = new KeyedQueue();
  readonly #unfinished = new Set<Promise<unknown>>();
  #closed = false;

  constructor(private readonly options: Options) {}

  /** `copy` is for a folder that may be overwritten while this version still serves from it. */
  deploy(path: string, copy = false): Promise<ApplicationDefinition> {
    const deployed = this.#queue.run(applicationNameOf(path), () => this.#deploy(path, copy));
    return this.#track(deployed).catch((error: unknown) => {
      throw new DeploymentError(`${path}: ${messageOf(error)}`, { cause: error });
    });
  }

  async #deploy(path: string, copy: boolean): Promise<ApplicationDefinition> {
    const { log, limits, strict } = this.options;
    const location = await locate(path, { ...this.options, copy });
    let next: Application | undefined;
    try {
      const described = describeFolder(location.name, location.root, limits.descriptorBytes);
      if (strict) refuseWarnings(described.definition);
      next = new Application(location, described, limits, log);
      this.#checkRoom(next);
      await next.start();
      this.#checkRoom(next);
      this.#checkStarted(next);
    } catch (error) {
      await (next ? next.stop() : location.release());
      throw error;
    }
    const { name, warnings, cautions, portlets } = next.definition;
    for (const warning of [...warnings, ...cautions]) log.warn({ application: name }, `${path}: ${warning}`);
    const verb = this.applications.has(name) ? "Updated" : "Deployed";
    this.#replace(name, next);
    log.info(
      { application: name },
      `${verb} ${name}, with ${portlets.length} portlet${portlets.length === 1 ? "" : "s"}`,
    );
    return next.definition;
  }

  #checkRoom({ definition: { name, portlets } }: Application): void {
    const limit = this.options.limits.applications;
    if (this.#closed) throw new DeploymentError("the container is closed");
    if (!this.applications.has(name) && this.applications.size >= limit) {
      throw new DeploymentError(`there are ${limit} applications already (limits.applications)`);
    }
    for (const { handle } of portlets) {
      const owner = this.catalog.portlets.get(handle)?.application ?? name;
      if (owner !== name) throw new DeploymentError(`the application ${owner} has the handle ${handle} already`);
    }
  }

  /** A failed `init` costs a new application only that portlet, but an update may not break one that was working. */
  #checkStarted({ slots }: Application): void {
    for (const { initFailure, definition } of slots) {
      if (initFailure?.cause instanceof DeploymentError) throw initFailure.cause;
      const serving = this.slots.get(definition.handle);
      if (!initFailure || !serving || serving.initFailure) continue;
      const place = formatLocation(initFailure.location);
      const problem = `${definition.name} failed in init: ${messageOf(initFailure.cause)}`;
      throw new DeploymentError(place ? `${place}: ${problem}` : problem);
    }
  }

  undeploy(name: string): Promise<boolean> {
    return this.#queue.run(name, () => {
      if (!this.applications.has(name)) return false;
      this.#replace(name, undefined);
      this.options.log.info({ application: name }, `Removed ${name}`);
      return true;
    });
  }

  #replace(name: string, next: Application | undefined): void {
    const previous = this.applications.get(name);
    if (next) this.applications.set(name, next);
    else this.applications.delete(name);
    const slots = [...this.applications.values()].flatMap((application) => application.slots);
    this.slots = new Map(slots.map((slot) => [slot.definition.handle, slot]));
    this.catalog = {
      applications: new Map([...this.applications].map(([key, { definition }]) => [key, definition])),
      portlets: new Map(slots.map(({ definition }) => [definition.handle, definition])),
    };
    if (previous) void this.#track(previous.stop());
  }

  #track<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#unfinished.delete(work);
    this.#unfinished.add(work);
    work.then(forget, forget);
    return work;
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const name of [...this.applications.keys()]) this.#replace(name, undefined);
    await Promise.allSettled(this.#unfinished);
  }
}

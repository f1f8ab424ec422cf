// Which version of each application is serving, and the swap from one to the next.
import { KeyedQueue } from "../keyed-queue.js";
import { messageOf } from "../user-error.js";
import { describeFolder, refuseWarnings, type DescribedApplication } from "./application/describe.js";
import type { ApplicationDefinition, Catalog } from "./definitions.js";
import { DeploymentError } from "./errors.js";
import type { ContainerOptions } from "./host.js";
import { LocalApplication } from "./isolation/local-application.js";
import type { ServedApplication, ServedPortlet } from "./isolation/served.js";
import type { ContainerLimits } from "./limits.js";
import { applicationNameOf, locate, type Location } from "./loading/location.js";
import { formatLocation } from "./loading/source-lines.js";

type Options = ContainerOptions & { limits: ContainerLimits };

export class Deployments {
  catalog: Catalog = { applications: new Map(), portlets: new Map() };
  readonly applications = new Map<string, ServedApplication>();
  portlets: ReadonlyMap<string, ServedPortlet> = new Map();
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
    let next: ServedApplication | undefined;
    try {
      const described = describeFolder(location.name, location.root, limits.descriptorBytes);
      if (strict) refuseWarnings(described.definition);
      next = await this.#create(location, described);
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

  async #create(location: Location, described: DescribedApplication): Promise<ServedApplication> {
    const { limits, log, isolation, development = false, authoring = development } = this.options;
    const inWorker = (typeof isolation === "object" ? isolation[location.name] : isolation) === "worker";
    const Served = inWorker ? (await import("./isolation/worker-application.js")).WorkerApplication : LocalApplication;
    return new Served(location, described, { limits, log, authoring });
  }

  #checkRoom({ definition: { name, portlets } }: ServedApplication): void {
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
  #checkStarted({ portlets }: ServedApplication): void {
    for (const { initFailure, definition } of portlets) {
      if (initFailure?.cause instanceof DeploymentError) throw initFailure.cause;
      const serving = this.portlets.get(definition.handle);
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

  #replace(name: string, next: ServedApplication | undefined): void {
    const previous = this.applications.get(name);
    if (next) this.applications.set(name, next);
    else this.applications.delete(name);
    const portlets = [...this.applications.values()].flatMap((application) => application.portlets);
    this.portlets = new Map(portlets.map((portlet) => [portlet.definition.handle, portlet]));
    this.catalog = {
      applications: new Map([...this.applications].map(([key, { definition }]) => [key, definition])),
      portlets: new Map(portlets.map(({ definition }) => [definition.handle, definition])),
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

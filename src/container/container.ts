import { statSync } from "node:fs";
import { findPublicFile } from "./application/files.js";
import type { ApplicationDefinition, Catalog, PreferenceValues } from "./definitions.js";
import { Deployments } from "./deployments.js";
import { Development } from "./development.js";
import { UnknownPortletError } from "./errors.js";
import type { Container, ContainerOptions, StaticFile } from "./host.js";
import type * as Host from "./invocation.js";
import type { ServedPortlet } from "./isolation/served.js";
import { limitsOf } from "./limits.js";
import { watchDeployFolder } from "./watching/deploy-folder.js";

type Phases = Pick<Development, "render" | "action" | "event" | "resource">;

const DIRECTLY: Phases = {
  render: (portlet, invocation) => portlet.render(invocation),
  action: (portlet, invocation) => portlet.action(invocation),
  event: (portlet, invocation) => portlet.event(invocation),
  resource: (portlet, invocation) => portlet.resource(invocation),
};

class PortletContainer implements Container {
  readonly #deployments: Deployments;
  readonly #development: Development | undefined;
  readonly #watchers: (() => Promise<void>)[] = [];

  constructor(private readonly options: ContainerOptions) {
    this.#deployments = new Deployments({ ...options, limits: limitsOf(options.limits) });
    if (options.development) this.#development = new Development(this.#deployments, options.log);
  }

  get catalog(): Catalog {
    return this.#deployments.catalog;
  }

  async deploy(path: string): Promise<ApplicationDefinition> {
    const live = this.#development && statSync(path, { throwIfNoEntry: false })?.isDirectory();
    return live ? this.#development.follow(path) : this.#deployments.deploy(path);
  }

  async undeploy(name: string): Promise<boolean> {
    await this.#development?.leave(name);
    return this.#deployments.undeploy(name);
  }

  async watch(folder: string): Promise<void> {
    this.#watchers.push(await watchDeployFolder(folder, this.#deployments, this.options.log));
  }

  #run<I extends Host.Invocation, R>(
    phase: (portlet: ServedPortlet, invocation: I) => Promise<R>,
    invocation: I,
  ): Promise<R> {
    const portlet = this.#deployments.portlets.get(invocation.portlet);
    return portlet ? phase(portlet, invocation) : Promise.reject(new UnknownPortletError(invocation.portlet));
  }

  render(invocation: Host.RenderInvocation): Promise<Host.RenderResult> {
    return this.#run((this.#development ?? DIRECTLY).render, invocation);
  }

  action(invocation: Host.ActionInvocation): Promise<Host.ActionResult> {
    return this.#run((this.#development ?? DIRECTLY).action, invocation);
  }

  event(invocation: Host.EventInvocation): Promise<Host.StateResult> {
    return this.#run((this.#development ?? DIRECTLY).event, invocation);
  }

  resource(invocation: Host.ResourceInvocation): Promise<Host.ResourceResult> {
    return this.#run((this.#development ?? DIRECTLY).resource, invocation);
  }

  async validatePreferences(portlet: string, values: PreferenceValues, previous?: PreferenceValues): Promise<void> {
    const served = this.#deployments.portlets.get(portlet);
    if (!served) throw new UnknownPortletError(portlet);
    return served.validatePreferences(values, previous);
  }

  restingSeconds(application: string): number | undefined {
    return this.#deployments.applications.get(application)?.restingSeconds;
  }

  async staticFile(application: string, path: string): Promise<StaticFile | undefined> {
    const files = this.#deployments.applications.get(application)?.files;
    let decoded: string;
    try {
      decoded = decodeURIComponent(path);
    } catch {
      return undefined;
    }
    return files && findPublicFile(files, decoded);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#watchers.splice(0).map((stop) => stop()), this.#development?.close()]);
    await this.#deployments.close();
  }
}

export function createContainer(options: ContainerOptions): Container {
  return new PortletContainer(options);
}

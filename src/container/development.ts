// The container as authors want it: a saved file is deployed, nothing is cached, and failures show in the window.
import { randomUUID } from "node:crypto";
import type { Log } from "../observe/log.js";
import { messageOf } from "../user-error.js";
import type { ApplicationDefinition } from "./definitions.js";
import type { Deployments } from "./deployments.js";
import { PortletFailedError, PortletUnavailableError } from "./errors.js";
import { failureMarkup, refusalMarkup } from "./failure-markup.js";
import type * as Host from "./invocation.js";
import type { ServedPortlet } from "./isolation/served.js";
import { RELOAD_RESOURCE, reloadScript, versionReply } from "./live-reload.js";
import { applicationNameOf } from "./loading/location.js";
import { NO_PARAMETERS } from "./runtime/parameters.js";
import { fingerprint, poll } from "./watching/polling.js";

const INTERVAL_MS = 200;
/** The render parameter that sends the failure of an action or event on to the next render. */
const FAILED = "wsrp.failed";

export class Development {
  readonly #watchers = new Map<string, () => Promise<void>>();
  /** By application: why what is on disk now is not what is serving. */
  readonly #refusals = new Map<string, unknown>();
  readonly #lastFailures = new WeakMap<ServedPortlet, PortletFailedError>();
  /** Changes whenever a save has been dealt with. */
  #version = randomUUID();

  constructor(
    private readonly deployments: Deployments,
    private readonly log: Log,
  ) {}

  async follow(folder: string): Promise<ApplicationDefinition> {
    const name = applicationNameOf(folder);
    await this.leave(name);
    let deployed = await fingerprint(folder);
    const definition = await this.deployments.deploy(folder);
    const check = async (): Promise<void> => {
      const now = await fingerprint(folder);
      if (now === deployed) return;
      deployed = now;
      await this.deployments.deploy(folder);
      this.#version = randomUUID();
      this.#refusals.delete(name);
    };
    const refuse = (error: unknown): void => {
      this.#version = randomUUID();
      this.#refusals.set(name, error);
      this.log.error({ application: name }, `Not deployed: ${messageOf(error)}`);
    };
    this.#watchers.set(name, poll(INTERVAL_MS, check, refuse));
    return definition;
  }

  async leave(name: string): Promise<void> {
    await this.#watchers.get(name)?.();
    this.#watchers.delete(name);
    this.#refusals.delete(name);
  }

  async close(): Promise<void> {
    await Promise.all([...this.#watchers.keys()].map((name) => this.leave(name)));
  }

  readonly render = async (portlet: ServedPortlet, invocation: Host.RenderInvocation): Promise<Host.RenderResult> => {
    const script = reloadScript(invocation.urls, this.#version);
    const result = await this.#render(portlet, invocation);
    return result.mimeType === "text/html" && !result.useCached
      ? { ...result, markup: result.markup + script }
      : result;
  };

  async #render(portlet: ServedPortlet, invocation: Host.RenderInvocation): Promise<Host.RenderResult> {
    const { name, root } = portlet.location;
    const show = (markup: string): Host.RenderResult => ({ markup, mimeType: "text/html", useCached: false });
    if (this.#refusals.has(name)) return show(refusalMarkup(this.#refusals.get(name), root));
    const earlier = invocation.renderParameters.has(FAILED) && this.#lastFailures.get(portlet);
    if (earlier) return show(failureMarkup(earlier, root));
    try {
      return { ...(await portlet.render(invocation)), cache: undefined };
    } catch (error) {
      const failure = error instanceof PortletUnavailableError ? portlet.initFailure : error;
      if (!(failure instanceof PortletFailedError)) throw error;
      return { ...show(failureMarkup(failure, root)), session: failure.session };
    }
  }

  readonly action = (portlet: ServedPortlet, invocation: Host.ActionInvocation): Promise<Host.ActionResult> =>
    portlet.action(invocation).catch((error: unknown) => this.#showNext(portlet, invocation, error));

  readonly event = (portlet: ServedPortlet, invocation: Host.EventInvocation): Promise<Host.StateResult> =>
    portlet.event(invocation).catch((error: unknown) => this.#showNext(portlet, invocation, error));

  readonly resource = async (
    portlet: ServedPortlet,
    invocation: Host.ResourceInvocation,
  ): Promise<Host.ResourceResult> =>
    invocation.resourceId === RELOAD_RESOURCE
      ? versionReply(this.#version)
      : { ...(await portlet.resource(invocation)), cache: undefined };

  #showNext(portlet: ServedPortlet, invocation: Host.Invocation, error: unknown): Host.StateResult {
    if (!(error instanceof PortletFailedError)) throw error;
    this.#lastFailures.set(portlet, error);
    const renderParameters = new Map(invocation.renderParameters).set(FAILED, ["true"]);
    return { renderParameters, publicParameters: NO_PARAMETERS, events: [], session: error.session };
  }
}

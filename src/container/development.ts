// The container as authors want it: a saved file is deployed, nothing is cached, and failures show in the window.
import { randomUUID } from "node:crypto";
import type { Log } from "../observe/log.js";
import { messageOf } from "../user-error.js";
import type { PortletSlot } from "./application/portlet-slot.js";
import type { ApplicationDefinition } from "./definitions.js";
import type { Deployments } from "./deployments.js";
import { PortletFailedError, PortletUnavailableError } from "./errors.js";
import { failureMarkup, refusalMarkup } from "./failure-markup.js";
import type * as Host from "./invocation.js";
import { RELOAD_RESOURCE, reloadScript, versionReply } from "./live-reload.js";
import { applicationNameOf } from "./loading/location.js";
import { NO_PARAMETERS } from "./runtime/parameters.js";
import * as phases from "./runtime/phases.js";
import { fingerprint, poll } from "./watching/polling.js";

const INTERVAL_MS = 200;
/** The render parameter that sends the failure of an action or event on to the next render. */
const FAILED = "wsrp.failed";

export class Development {
  readonly #watchers = new Map<string, () => Promise<void>>();
  /** By application: why what is on disk now is not what is serving. */
  readonly #refusals = new Map<string, unknown>();
  readonly #lastFailures = new WeakMap<PortletSlot, PortletFailedError>();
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

  readonly render = async (slot: PortletSlot, invocation: Host.RenderInvocation): Promise<Host.RenderResult> => {
    const script = reloadScript(invocation.urls, this.#version);
    const result = await this.#render(slot, invocation);
    return result.mimeType === "text/html" && !result.useCached
      ? { ...result, markup: result.markup + script }
      : result;
  };

  async #render(slot: PortletSlot, invocation: Host.RenderInvocation): Promise<Host.RenderResult> {
    const { name, root } = slot.application.location;
    const show = (markup: string): Host.RenderResult => ({ markup, mimeType: "text/html", useCached: false });
    if (this.#refusals.has(name)) return show(refusalMarkup(this.#refusals.get(name), root));
    const earlier = invocation.renderParameters.has(FAILED) && this.#lastFailures.get(slot);
    if (earlier) return show(failureMarkup(earlier, root));
    try {
      return { ...(await phases.render(slot, invocation)), cache: undefined };
    } catch (error) {
      const failure = error instanceof PortletUnavailableError ? slot.initFailure : error;
      if (!(failure instanceof PortletFailedError)) throw error;
      return { ...show(failureMarkup(failure, root)), session: failure.session };
    }
  }

  readonly action = (slot: PortletSlot, invocation: Host.ActionInvocation): Promise<Host.ActionResult> =>
    phases.action(slot, invocation).catch((error: unknown) => this.#showNext(slot, invocation, error));

  readonly event = (slot: PortletSlot, invocation: Host.EventInvocation): Promise<Host.StateResult> =>
    phases.event(slot, invocation).catch((error: unknown) => this.#showNext(slot, invocation, error));

  readonly resource = async (slot: PortletSlot, invocation: Host.ResourceInvocation): Promise<Host.ResourceResult> =>
    invocation.resourceId === RELOAD_RESOURCE
      ? versionReply(this.#version)
      : { ...(await phases.resource(slot, invocation)), cache: undefined };

  #showNext(slot: PortletSlot, invocation: Host.Invocation, error: unknown): Host.StateResult {
    if (!(error instanceof PortletFailedError)) throw error;
    this.#lastFailures.set(slot, error);
    const renderParameters = new Map(invocation.renderParameters).set(FAILED, ["true"]);
    return { renderParameters, publicParameters: NO_PARAMETERS, events: [], session: error.session };
  }
}

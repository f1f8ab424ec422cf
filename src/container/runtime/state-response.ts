// The response of an action or an event.
import { qualify } from "../../portlet/event.js";
import { IllegalStateException, PortletException } from "../../portlet/index.js";
import type * as Api from "../../portlet/index.js";
import { messageOf } from "../../user-error.js";
import type { ActionResult, PortletEvent } from "../invocation.js";
import { toPayload } from "./event-values.js";
import { checkName } from "./java-rules.js";
import { entriesOf, mergeParameters, NO_PARAMETERS, toValues } from "./parameters.js";
import { Response } from "./response.js";

export class StateResponse extends Response implements Api.ActionResponse, Api.EventResponse {
  readonly #private = new Map<string, string[]>();
  readonly #public = new Map<string, string[]>();
  readonly #events: PortletEvent[] = [];
  #mode: string | undefined;
  #windowState: string | undefined;
  #changed = false;
  #redirect: string | undefined;

  #change(): void {
    if (this.#redirect !== undefined) throw new IllegalStateException("The state cannot be set after sendRedirect().");
    this.#changed = true;
  }

  setRenderParameter(name: string, value: Api.ParameterValue): void {
    checkName(this.call, name);
    this.#change();
    const values = toValues(value);
    if (this.call.slot.publicNames.has(name)) this.#public.set(name, values);
    else if (values.length) this.#private.set(name, values);
    else this.#private.delete(name);
  }

  setRenderParameters(source: Api.ParameterValues | Api.EventRequest): void {
    const request = source as Api.EventRequest;
    const isRequest = typeof request.getPrivateParameterMap === "function";
    const parameters = isRequest ? request.getPrivateParameterMap() : (source as Api.ParameterValues);
    this.#change();
    this.#private.clear();
    for (const [name, value] of entriesOf(parameters)) this.setRenderParameter(name, value);
  }

  getRenderParameterMap(): Map<string, string[]> {
    return mergeParameters(this.#private, this.#public);
  }

  removePublicRenderParameter(name: string): void {
    checkName(this.call, name);
    if (this.call.slot.publicNames.has(name)) this.setRenderParameter(name, null);
  }

  setPortletMode(mode: string): void {
    const checked = this.call.checkedMode(mode);
    this.#change();
    this.#mode = checked;
  }

  getPortletMode(): string | null {
    return this.#mode ?? null;
  }

  setWindowState(state: string): void {
    const checked = this.call.checkedWindowState(state);
    this.#change();
    this.#windowState = checked;
  }

  getWindowState(): string | null {
    return this.#windowState ?? null;
  }

  setEvent(eventName: Api.QName | string, value?: unknown): void {
    const { descriptor, limits } = this.call.slot.application;
    const name = qualify(eventName, descriptor.defaultNamespace);
    if (!eventName || !/^(\{[^}]*\})?[\p{L}_][\p{L}\p{N}_.-]*(?<!\.)$/u.test(name)) {
      throw new TypeError(`${JSON.stringify(name)} cannot be an event's name: it must be an XML name and no wildcard.`);
    }
    if (this.#events.length >= limits.portletEvents) {
      throw new PortletException(
        `The portlet published more than ${limits.portletEvents} events (limits.portletEvents).`,
      );
    }
    this.#events.push({ name, value: this.#payloadOf(name, value) });
  }

  #payloadOf(name: string, value: unknown): unknown {
    const { application, definition } = this.call.slot;
    let sent: ReturnType<typeof toPayload>;
    try {
      sent = toPayload(value);
    } catch (error) {
      throw new TypeError(`The value of the event ${name} cannot be JSON: ${messageOf(error)}`, { cause: error });
    }
    const subject = `The event ${name} can carry only what JSON can`;
    if (sent.loss) application.mistakes.loses(definition.handle, `${subject}: ${sent.loss}.`);
    if (sent.hasDate) application.mistakes.warn(definition.handle, `${subject}: a Date arrives as a string.`);
    return sent.payload;
  }

  sendRedirect(location: string, renderUrlParamName?: string): void {
    const target = String(location);
    if (this.call.phase !== "ACTION_PHASE") throw new IllegalStateException("Only an action can redirect.");
    if (!/^(https?:\/\/|\/|wsrp_rewrite\?)\P{Cc}*$/iu.test(target)) {
      throw new TypeError("sendRedirect needs an http or https URL, or a path that starts with /.");
    }
    if (renderUrlParamName !== undefined) this.#redirect = this.#withWayBack(target, renderUrlParamName);
    else if (this.#changed)
      throw new IllegalStateException("sendRedirect() cannot follow a change of the render state.");
    else this.#redirect = target;
  }

  #withWayBack(target: string, name: string): string {
    const back = this.call.invocation.urls.portletUrl({
      type: "render",
      parameters: this.#private,
      publicParameters: this.#public,
      mode: this.#mode,
      windowState: this.#windowState,
    });
    const [, base, fragment] = /^([^#]*)(.*)$/s.exec(target)!;
    return `${base}${base!.includes("?") ? "&" : "?"}${encodeURIComponent(name)}=${encodeURIComponent(back)}${fragment}`;
  }

  finish(): ActionResult {
    const { headers } = this;
    if (this.#redirect !== undefined) {
      const { renderParameters } = this.call.invocation;
      return { redirect: this.#redirect, renderParameters, publicParameters: NO_PARAMETERS, events: [], headers };
    }
    return {
      renderParameters: this.#private,
      publicParameters: this.#public,
      mode: this.#mode,
      windowState: this.#windowState,
      events: this.#events,
      headers,
    };
  }
}

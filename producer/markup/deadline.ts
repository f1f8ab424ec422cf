import type { ServerResponse } from "node:http";
import type { PortletDefinition } from "../../src/container/definitions.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { ProducerSettings } from "../settings.js";

export class DeadlinePassed extends WsrpFault {
  constructor(portlet: string, seconds: number) {
    super("OperationFailed", `The portlet ${portlet} did not answer within ${seconds} s.`);
  }
}

export type TimeoutSettings = Pick<ProducerSettings, "portlets" | "limits">;

/** The operator's deadline and message for rendering a portlet, else its descriptor's, else the limit of any call. */
export function renderTimeoutOf(
  settings: TimeoutSettings,
  portlet: PortletDefinition,
): { seconds: number; message?: string } {
  const own = settings.portlets[portlet.handle];
  return {
    seconds: own?.timeoutSeconds ?? portlet.renderTimeout?.seconds ?? settings.limits.callSeconds,
    message: own?.timeoutMessage ?? portlet.renderTimeout?.message,
  };
}

/** Ends the wait for a portlet, and tells the portlet so. Few read their signal, so it is made on demand. */
export class Deadline {
  passed = false;
  readonly #response: ServerResponse;
  #controller: AbortController | undefined;

  constructor(response: ServerResponse) {
    this.#response = response;
  }

  /** Fires at the deadline, or when the consumer hangs up. */
  signal(): AbortSignal {
    if (!this.#controller) {
      const controller = (this.#controller = new AbortController());
      const response = this.#response;
      const onClose = (): void => {
        if (!response.writableEnded) controller.abort(new DOMException("The consumer hung up.", "AbortError"));
      };
      if (response.destroyed) onClose();
      else response.once("close", onClose);
    }
    return this.#controller.signal;
  }

  race<T>(work: Promise<T>, portlet: string, seconds: number): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        const error = new DeadlinePassed(portlet, seconds);
        this.passed = true;
        reject(error);
        (this.#controller ??= new AbortController()).abort(new DOMException(error.message, "TimeoutError"));
      }, seconds * 1000);
      work.then(
        (result) => (clearTimeout(timer), resolve(result)),
        (error: Error) => (clearTimeout(timer), reject(error)),
      );
    });
  }
}

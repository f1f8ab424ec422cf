// Inside a worker: turns each task into a call of a portlet, with stand-ins for what only the host can do.
import { pathToFileURL } from "node:url";
import type { PreferenceValues } from "../definitions.js";
import type { EventInvocation, UrlWriter } from "../invocation.js";
import { asBuffer, type FromWorker, type Task, type ToWorker } from "./messages.js";
import { receiveError, sendError } from "./sent-error.js";
import type { ServedApplication } from "./served.js";

type UrlModule = Promise<{ createUrlWriter: (source: unknown) => UrlWriter }>;

interface Running {
  storing?: { resolve(): void; reject(error: Error): void };
  storeErrors: unknown[];
  controller?: AbortController;
}

export class WorkerTasks {
  readonly #running = new Map<number, Running>();
  readonly #urlModules = new Map<string, UrlModule>();

  constructor(
    private readonly application: ServedApplication,
    private readonly post: (message: FromWorker) => void,
  ) {}

  receive(message: Exclude<ToWorker, { type: "stop" }>): void {
    if (message.type === "task") return void this.#answer(message.id, message.task);
    const running = this.#running.get(message.id);
    if (message.type === "abort") {
      running?.controller?.abort(new DOMException(message.reason.message, message.reason.name));
    } else if (message.error) {
      const error = receiveError(message.error);
      running?.storeErrors.push(error);
      running?.storing?.reject(error);
    } else running?.storing?.resolve();
  }

  async #answer(id: number, task: Task): Promise<void> {
    const running: Running = { storeErrors: [] };
    this.#running.set(id, running);
    try {
      this.post({ type: "done", id, result: await this.#perform(id, running, task) });
    } catch (error) {
      const index = running.storeErrors.indexOf(error);
      this.post({ type: "failed", id, error: { ...sendError(error), ofStore: index < 0 ? undefined : index } });
    } finally {
      this.#running.delete(id);
    }
  }

  async #perform(id: number, running: Running, task: Task): Promise<unknown> {
    const handle = task.kind === "validate" ? task.portlet : task.invocation.portlet;
    const portlet = this.application.portlets.find(({ definition }) => definition.handle === handle)!;
    if (task.kind === "validate") return portlet.validatePreferences(task.values, task.previous);
    const { urls, stored, uploads } = task.invocation;
    if (!this.#urlModules.has(urls.module))
      this.#urlModules.set(urls.module, import(pathToFileURL(urls.module).href) as UrlModule);
    const { createUrlWriter } = await this.#urlModules.get(urls.module)!;
    const store = (values: PreferenceValues): Promise<void> =>
      new Promise((resolve, reject) => {
        running.storing = { resolve, reject };
        this.post({ type: "store", id, values });
      });
    const invocation = Object.assign(task.invocation, {
      urls: createUrlWriter(urls.source),
      uploads: uploads?.map((upload) => ({ ...upload, data: asBuffer(upload.data) })),
      preferences: { stored, store },
      signal: (): AbortSignal => {
        this.post({ type: "listen", id });
        return (running.controller = new AbortController()).signal;
      },
    });
    return portlet[task.kind](invocation as EventInvocation);
  }
}

import { readFile } from "node:fs/promises";
import type { PortletDefinition, PreferenceValues } from "../container/definitions.js";
import type { Invocation, ParameterMap, PortletEvent, StateResult, UrlRequest } from "../container/invocation.js";
import { qualify, type QName } from "../portlet/event.js";
import { charsetOf, decodeText } from "../text/decode.js";
import { Markup, type FilledForm, type FormFields } from "./markup.js";
import type { Page } from "./page.js";
import type { TestResource, TestWindow, WindowOptions } from "./types.js";
import { readTestUrl, testUrls } from "./urls.js";

function toMap(values: Record<string, string | string[]> = {}): Map<string, string[]> {
  return new Map(Object.entries(values).map(([name, value]) => [name, [value].flat()]));
}

function toRecord<T>(map: ReadonlyMap<string, readonly T[]>): Record<string, T[]> {
  return Object.fromEntries([...map].map(([name, values]) => [name, [...values]]));
}

function toResource(status: number, contentType: string, body: Buffer, headers: [string, string][] = []): TestResource {
  return {
    status,
    contentType,
    body,
    headers: Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value])),
    get text() {
      return decodeText(body, charsetOf(contentType), "windows-1252");
    },
  };
}

export class Window implements TestWindow {
  markup = "";
  title: string | undefined;
  mode: string;
  windowState: string;
  events: PortletEvent[] = [];
  redirect: string | undefined;
  #parameters: ParameterMap;
  #stored: PreferenceValues;
  readonly #page: Page;
  readonly #portlet: PortletDefinition;
  readonly #id: string;

  constructor(page: Page, portlet: PortletDefinition, options: WindowOptions) {
    this.#page = page;
    this.#portlet = portlet;
    this.#id = `w${page.windows.length + 1}`;
    this.mode = options.mode ?? "view";
    this.windowState = options.windowState ?? "normal";
    this.#stored = toMap(options.preferences);
    const parameters = toMap(options.parameters);
    this.#parameters = parameters;
    this.#apply({ publicParameters: parameters });
    for (const { identifier } of portlet.publicParameters) parameters.delete(identifier);
  }

  get text(): string {
    return new Markup(this.markup).text;
  }

  get parameters(): Record<string, string[]> {
    return toRecord(this.#parameters);
  }

  get preferences(): Record<string, (string | null)[]> {
    return toRecord(this.#stored);
  }

  #invocation(method?: string): Invocation {
    const { visitor, session, publicParameters } = this.#page;
    const shared = this.#portlet.publicParameters.map(
      ({ identifier, name, aliases }) =>
        [identifier, [name, ...aliases].map((n) => publicParameters.get(n)).find(Boolean) ?? []] as const,
    );
    return {
      portlet: this.#portlet.handle,
      windowId: this.#id,
      namespace: `${this.#id}_`,
      mode: this.mode,
      windowState: this.windowState,
      renderParameters: this.#parameters,
      publicParameters: new Map(shared),
      locales: [visitor.locale ?? "en"],
      mimeTypes: ["text/html", "*"],
      user: visitor.user,
      client: { method, headers: Object.entries(visitor.headers ?? {}) },
      portalInfo: "wsrp-portal/testing",
      urls: testUrls,
      preferences: { stored: this.#stored, store: (values) => Promise.resolve(void (this.#stored = values)) },
      session,
    };
  }

  #apply(change: Partial<StateResult>): void {
    this.mode = change.mode ?? this.mode;
    this.windowState = change.windowState ?? this.windowState;
    this.#parameters = change.renderParameters ?? this.#parameters;
    for (const { identifier, name, aliases } of this.#portlet.publicParameters) {
      const values = change.publicParameters?.get(identifier);
      if (values) for (const shared of [name, ...aliases]) this.#page.publicParameters.set(shared, values);
    }
    this.events.push(...(change.events ?? []));
    this.#page.pendingEvents.push(...(change.events ?? []));
  }

  forgetLastStep(): void {
    this.events = [];
    this.redirect = undefined;
  }

  async receive(event: PortletEvent): Promise<void> {
    this.#apply(await this.#page.complete(this.#page.container.event({ ...this.#invocation(), event })));
  }

  async refresh(): Promise<void> {
    ({ markup: this.markup, title: this.title } = await this.#page.complete(
      this.#page.container.render(this.#invocation()),
    ));
  }

  render(): Promise<void> {
    return this.#page.step(() => {});
  }

  setMode(mode: string): Promise<void> {
    return this.#page.step(() => this.#apply({ mode }));
  }

  setWindowState(windowState: string): Promise<void> {
    return this.#page.step(() => this.#apply({ windowState }));
  }

  link(label: string | RegExp): string {
    return new Markup(this.markup).linkTo(label);
  }

  click(label: string | RegExp): Promise<void> {
    return this.#page.step(() => this.#visit({ url: this.link(label), method: "GET", form: new Map(), uploads: [] }));
  }

  submit(fields: FormFields = {}, button?: string | RegExp): Promise<void> {
    return this.#page.step(() => this.#visit(new Markup(this.markup).fill(fields, button)));
  }

  async #visit({ url, method, form, uploads }: FilledForm): Promise<void> {
    const target = readTestUrl(url);
    if (typeof target === "string" || target.type === "resource")
      throw new Error("That is a resource: use fetch() for it.");
    if (target.type === "render")
      return this.#apply({ ...target, renderParameters: new Map([...target.parameters, ...form]) });
    this.#apply(target);
    const invocation = { ...this.#invocation(method), parameters: target.parameters, form, uploads };
    const result = await this.#page.complete(this.#page.container.action(invocation));
    this.redirect = result.redirect;
    this.#apply(result);
  }

  sendEvent(name: QName | string, value?: unknown): Promise<void> {
    return this.#page.step(() => this.receive({ name: qualify(name, this.#page.defaultNamespace), value }));
  }

  async fetch(url: string, request: Parameters<TestWindow["fetch"]>[1] = {}): Promise<TestResource> {
    const target = readTestUrl(url);
    if (typeof target !== "string") return this.#serve(target, request);
    const file = await this.#page.container.staticFile(this.#portlet.application, target);
    return file
      ? toResource(200, file.mimeType, await readFile(file.path))
      : toResource(404, "text/plain", Buffer.alloc(0));
  }

  async #serve(target: UrlRequest, request: NonNullable<Parameters<TestWindow["fetch"]>[1]>): Promise<TestResource> {
    if (target.type !== "resource") throw new Error("That is no resource: use click() or submit() for it.");
    const { body, contentType = "application/octet-stream", method = body === undefined ? "GET" : "POST" } = request;
    const result = await this.#page.complete(
      this.#page.container.resource({
        ...this.#invocation(method),
        renderParameters: target.renderParameters ?? new Map(),
        parameters: target.parameters,
        resourceId: target.resourceId,
        cacheability: target.cacheability,
        uploads: body === undefined ? [] : [{ contentType, data: Buffer.from(body) }],
      }),
    );
    return toResource(result.status, result.mimeType, Buffer.from(result.body), result.headers);
  }
}

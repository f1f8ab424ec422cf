// What the windows of a test portal share.
import { PortletFailedError } from "../container/errors.js";
import type { Container } from "../container/host.js";
import type { PortletEvent, Result, SessionData } from "../container/invocation.js";
import { applySessionChange } from "../container/session-change.js";
import type { TestPortalOptions } from "./types.js";

/** More events in one step than this can only be portlets that answer each other for ever. */
const MAX_EVENTS = 200;

/** What a page asks of each of its windows in one step. */
interface PageWindow {
  forgetLastStep(): void;
  receive(event: PortletEvent): Promise<void>;
  refresh(): Promise<void>;
}

export class Page {
  readonly windows: PageWindow[] = [];
  /** By QName. */
  readonly publicParameters = new Map<string, readonly string[]>();
  readonly pendingEvents: PortletEvent[] = [];
  session: SessionData | undefined;

  constructor(
    readonly container: Container,
    readonly visitor: TestPortalOptions,
    readonly defaultNamespace: string,
  ) {}

  /** Keeps what a call did to the session, and gives a test the portlet's own error to assert on. */
  async complete<R extends Result>(call: Promise<R>): Promise<R> {
    const keep = ({ session }: Result): unknown =>
      session && (this.session = applySessionChange(this.session, session));
    try {
      keep(await call);
      return await call;
    } catch (error) {
      if (!(error instanceof PortletFailedError)) throw error;
      keep(error);
      throw error.cause;
    }
  }

  /** One request of the browser: the change, then the events that follow from it, then a render of every window. */
  async step(change: () => unknown): Promise<void> {
    this.pendingEvents.length = 0;
    for (const window of this.windows) window.forgetLastStep();
    await change();
    for (const event of this.pendingEvents) {
      if (this.pendingEvents.length > MAX_EVENTS)
        throw new Error(`The portlets published more than ${MAX_EVENTS} events.`);
      for (const window of this.windows) await window.receive(event);
    }
    for (const window of this.windows) await window.refresh();
  }
}

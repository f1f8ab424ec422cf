import type { QName } from "../portlet/index.js";
import type { FormFields } from "./markup.js";

/**
 * Who the visitor of a test portal is.
 *
 * @example
 * await createTestPortal("hello", { locale: "de", user: { name: "user-a", roles: ["manager"] } });
 */
export interface TestPortalOptions {
  /** The default is `en`. */
  locale?: string;
  /** The default is an anonymous visitor. */
  user?: { name?: string; roles?: string[]; attributes?: Record<string, string> };
  /** The browser's headers, such as `cookie` or `user-agent`. The default is none. */
  headers?: Record<string, string>;
}

/**
 * The state that a window starts in.
 *
 * @example
 * await portal.open("Greeter", { mode: "edit", preferences: { name: "Oslo" } });
 */
export interface WindowOptions {
  /** The default is `view`. */
  mode?: string;
  /** The default is `normal`. */
  windowState?: string;
  /** Its render parameters. The default is none. */
  parameters?: Record<string, string | string[]>;
  /** What counts as stored already. The default is nothing, so the descriptor's values apply. */
  preferences?: Record<string, string | string[]>;
}

/**
 * What a resource URL or a static file answered.
 *
 * @example
 * const { status, text } = await table.fetch(table.link("Download"));
 */
export interface TestResource {
  status: number;
  contentType: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  body: Buffer;
  /** The body, decoded. */
  readonly text: string;
}

/**
 * One portlet on the test portal's page. Each method ends by rendering all windows, as a page load would, and rejects
 * with whatever a portlet threw.
 *
 * @example
 * await greeter.setMode("edit");
 * await greeter.submit({ name: "Oslo" }, "OK");
 * assert.match(greeter.text, /Hello Oslo/);
 */
export interface TestWindow {
  readonly markup: string;
  /** The markup's text, with white space collapsed. */
  readonly text: string;
  readonly title: string | undefined;
  readonly mode: string;
  readonly windowState: string;
  /** The private render parameters. */
  readonly parameters: Record<string, string[]>;
  /** What has been stored, without the descriptor's defaults. */
  readonly preferences: Record<string, (string | null)[]>;
  /** What the portlet published during the last step. Names are `{namespace}local`. */
  readonly events: { name: string; value?: unknown }[];
  /** Where the last action sent the browser, if it did. */
  readonly redirect: string | undefined;

  render(): Promise<void>;
  setMode(mode: string): Promise<void>;
  setWindowState(state: string): Promise<void>;
  /** The URL of the link that has this text. */
  link(label: string | RegExp): string;
  /** Follows a link to a render URL or an action URL. */
  click(label: string | RegExp): Promise<void>;
  /** Fills in a form and presses the button with this text, or else its first. Other fields keep their values. */
  submit(fields?: FormFields, button?: string | RegExp): Promise<void>;
  /** A name without `{namespace}` is in the application's default namespace. */
  sendEvent(name: QName | string, value?: unknown): Promise<void>;
  /** Requests a resource URL or a static file. Nothing is rendered. */
  fetch(
    url: string,
    request?: { method?: string; contentType?: string; body?: string | Uint8Array },
  ): Promise<TestResource>;
}

/**
 * One page with one visitor, in front of the real container. Its windows share a session, public parameters and events.
 *
 * @example
 * const picker = await portal.open("Cities");
 * const clock = await portal.open("Clock");
 * await picker.click("Tokyo");
 * assert.match(clock.text, /Tokyo/);
 */
export interface TestPortal {
  /** Adds a window for the portlet with this `<portlet-name>`, and renders it. */
  open(portlet: string, options?: WindowOptions): Promise<TestWindow>;
  /** Calls `destroy` on the portlets and stops their timers. */
  close(): Promise<void>;
}

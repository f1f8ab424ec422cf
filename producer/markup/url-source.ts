import type { Templates } from "../../src/protocol/types.js";
import type { Addresses } from "../addresses.js";
import type { UrlSource } from "./urls.js";
import type { PortletWindow } from "./window.js";

/** What a window's URLs depend on. What few of them need is worked out only when one does. */
export class WindowUrlSource implements UrlSource {
  readonly version: 1 | 2;
  readonly templates: Templates | undefined;
  readonly onlySecure: boolean;
  readonly isSecure: boolean;
  readonly keepsLastState: boolean;

  constructor(
    private readonly window: PortletWindow,
    private readonly addresses: Addresses,
    readonly maxBytes: number,
  ) {
    this.version = window.call.version;
    this.templates = window.templates;
    this.onlySecure = window.definition.onlySecure;
    this.isSecure = window.params.secureClientCommunication;
    this.keepsLastState = window.quirks.keepsLastState === true;
  }

  get templateValues(): UrlSource["templateValues"] {
    return this.templates ? this.window.templateValues : {};
  }

  get modeSpellings(): string[] {
    return this.window.modeSpellings;
  }

  get windowStateSpellings(): string[] {
    return this.window.windowStateSpellings;
  }

  get filesUrl(): string {
    return this.addresses.file(this.window.call.request, this.window.definition.application, "");
  }

  get noResourcesUrl(): string {
    return this.addresses.noResources(this.window.call.request);
  }
}

import type { Operation } from "../../../src/protocol/operations.js";
import type { PortletDescription, RegistrationContext, ServiceDescription } from "../../../src/protocol/types.js";
import type { Version } from "../../../src/protocol/version.js";
import type { DualChannel } from "./dual-channel.js";
import { contextOf } from "./registration-data.js";
import type { StoredRegistration } from "./registration-storage.js";
import { digestOf } from "./sessions.js";

/** What is known of a producer at one time. A refresh makes a new one. */
export class Connection {
  readonly channel: DualChannel;
  readonly version: Version;
  /** The origins of the WSDL and of the ports. */
  readonly origins: ReadonlySet<string>;
  readonly description: ServiceDescription;
  /** The offered portlets, by handle. */
  readonly portlets: ReadonlyMap<string, PortletDescription>;
  readonly registration: StoredRegistration | undefined;
  readonly registrationContext: RegistrationContext | undefined;
  /** Stands for the registration without giving away its handle. Empty when there is none. */
  readonly registrationId: string;
  readonly madeAt = Date.now();

  constructor(channel: DualChannel, description: ServiceDescription, registration: StoredRegistration | undefined) {
    this.channel = channel;
    this.version = channel.version;
    this.origins = channel.origins;
    this.description = description;
    this.portlets = new Map(description.offeredPortlets?.map((portlet) => [portlet.portletHandle, portlet]));
    this.registration = registration;
    this.registrationContext = registration && contextOf(registration);
    this.registrationId = registration ? digestOf(registration.handle) : "";
  }

  supports(operation: Operation): boolean {
    return this.channel.supports(operation);
  }

  /** The name of the jar that a portlet's cookies go in. */
  cookieGroupOf(portletHandle: string | undefined): string {
    if (this.description.requiresInitCookie !== "perGroup" || portletHandle === undefined) return "";
    return this.portlets.get(portletHandle)?.groupID ?? "";
  }
}

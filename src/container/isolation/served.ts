// An application as the container serves it, whichever thread it runs in.
import type { PublicFiles } from "../application/files.js";
import type { ApplicationDefinition, PortletDefinition, PreferenceValues } from "../definitions.js";
import type { PortletFailedError } from "../errors.js";
import type * as Host from "../invocation.js";
import type { Location } from "../loading/location.js";

export interface ServedPortlet {
  readonly definition: PortletDefinition;
  readonly location: Location;
  /** Why the portlet is not in service, if `init` is the reason. */
  readonly initFailure: PortletFailedError | undefined;
  render(invocation: Host.RenderInvocation): Promise<Host.RenderResult>;
  action(invocation: Host.ActionInvocation): Promise<Host.ActionResult>;
  event(invocation: Host.EventInvocation): Promise<Host.StateResult>;
  resource(invocation: Host.ResourceInvocation): Promise<Host.ResourceResult>;
  validatePreferences(values: PreferenceValues, previous: PreferenceValues | undefined): Promise<void>;
}

export interface ServedApplication {
  readonly definition: ApplicationDefinition;
  readonly files: PublicFiles;
  /** Empty until it has started. */
  readonly portlets: readonly ServedPortlet[];
  /** For how much longer it is rested, because its worker kept dying. */
  readonly restingSeconds?: number;
  /** If this rejects, `stop` undoes what was done. */
  start(): Promise<void>;
  /** Never rejects. */
  stop(): Promise<void>;
}

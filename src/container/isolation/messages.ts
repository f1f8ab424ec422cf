// What passes between the container and an application's worker. All of it can be copied between threads.
import type { Log } from "../../observe/log.js";
import type { DescribedApplication } from "../application/describe.js";
import type { PublicFiles } from "../application/files.js";
import type { PreferenceValues } from "../definitions.js";
import type * as Host from "../invocation.js";
import type { ContainerLimits } from "../limits.js";
import type { Location } from "../loading/location.js";
import type { SentError } from "./sent-error.js";

export interface WorkerData {
  location: Omit<Location, "release">;
  described: DescribedApplication;
  limits: ContainerLimits;
  authoring: boolean;
  /** See pulse.ts. */
  pulse: SharedArrayBuffer;
}

export type PhaseName = "render" | "action" | "event" | "resource";

export type AnyInvocation = Host.ResourceInvocation & Partial<Host.EventInvocation>;

export type SentInvocation = Omit<AnyInvocation, "urls" | "preferences" | "signal"> & {
  urls: Host.UrlRecipe;
  stored: PreferenceValues;
};

export type Task =
  | { kind: PhaseName; invocation: SentInvocation }
  | { kind: "validate"; portlet: string; values: PreferenceValues; previous: PreferenceValues | undefined };

/** `id` is a task's. A task has one store in progress at most. */
export type ToWorker =
  | { type: "task"; id: number; task: Task }
  | { type: "stored"; id: number; error?: SentError }
  | { type: "abort"; id: number; reason: { name: string; message: string } }
  | { type: "stop" };

export interface Started {
  files: PublicFiles;
  /** By handle. */
  initFailures: Map<string, SentError>;
}

export type FromWorker =
  | ({ type: "started" } & Started)
  | { type: "refused"; error: SentError }
  | { type: "done"; id: number; result: unknown }
  | { type: "failed"; id: number; error: SentError }
  | { type: "store"; id: number; values: PreferenceValues }
  | { type: "listen"; id: number }
  | { type: "log"; level: keyof Log; fields: object; error: SentError | undefined; message: string | undefined }
  | { type: "dying"; reason: string; fields: object }
  | { type: "stopped" };

/** A Buffer arrives in another thread as a plain Uint8Array. */
export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** A host's invocation may have getters and further members, so each member is read by name. */
export function sendInvocation(invocation: AnyInvocation): SentInvocation {
  const urls = invocation.urls.recipe?.();
  if (!urls) throw new TypeError("A worker needs a UrlWriter that has a recipe.");
  const sent: Record<keyof SentInvocation, unknown> = {
    portlet: invocation.portlet,
    windowId: invocation.windowId,
    namespace: invocation.namespace,
    mode: invocation.mode,
    windowState: invocation.windowState,
    allowedModes: invocation.allowedModes,
    allowedWindowStates: invocation.allowedWindowStates,
    portalModes: invocation.portalModes,
    portalWindowStates: invocation.portalWindowStates,
    renderParameters: invocation.renderParameters,
    publicParameters: invocation.publicParameters,
    locales: invocation.locales,
    mimeTypes: invocation.mimeTypes,
    user: invocation.user,
    client: invocation.client,
    portalInfo: invocation.portalInfo,
    portalProperties: invocation.portalProperties,
    session: invocation.session,
    logFields: invocation.logFields,
    etag: invocation.etag,
    parameters: invocation.parameters,
    form: invocation.form,
    uploads: invocation.uploads,
    resourceId: invocation.resourceId,
    cacheability: invocation.cacheability,
    event: invocation.event,
    urls,
    stored: invocation.preferences.stored,
  };
  return sent as SentInvocation;
}

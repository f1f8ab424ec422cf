// The container as its host sees it. `createContainer` in container.ts makes one.
import type { Log } from "../observe/log.js";
import type { ApplicationDefinition, Catalog, PreferenceValues } from "./definitions.js";
import type {
  ActionInvocation,
  ActionResult,
  EventInvocation,
  RenderInvocation,
  RenderResult,
  ResourceInvocation,
  ResourceResult,
  StateResult,
} from "./invocation.js";
import type { ContainerLimits } from "./limits.js";

export type Isolation = "none" | "worker";

export interface ContainerOptions {
  log: Log;
  limits?: Partial<ContainerLimits>;
  /** Where archives are unpacked. The default is the system's temporary folder. */
  cacheFolder?: string;
  /** Refuse an application whose descriptors cause warnings. */
  strict?: boolean;
  /**
   * For authors. Folders are deployed again when a file in them changes, nothing is cached, and a failure is rendered
   * into the window with its source line instead of being thrown.
   */
  development?: boolean;
  /** For tests. As in development, a value that a session or an event cannot keep is an error and not a warning. */
  authoring?: boolean;
  /** Whether applications run in worker threads: all of them, or each by its name. */
  isolation?: Isolation | Readonly<Record<string, Isolation>>;
}

export interface StaticFile {
  /** The real, absolute path of a regular file. */
  path: string;
  mimeType: string;
  size: number;
  modified: Date;
}

/**
 * The four lifecycle methods reject with the errors of errors.ts, or with what the host's own `store` rejected with.
 * A call finishes on the version of the application that it started on.
 */
export interface Container {
  readonly catalog: Catalog;

  /**
   * Installs or updates the application in a folder, `.war` or `.zip`, named after it. Rejects with a
   * `DeploymentError`, and then the version that was serving still does.
   */
  deploy(path: string): Promise<ApplicationDefinition>;
  /** Resolves to whether there was such an application. */
  undeploy(name: string): Promise<boolean>;
  /**
   * Makes `folder` if need be, deploys each archive and application folder in it, and then follows its changes until
   * `close`. Failures are logged, not thrown. `wsrp deploy` writes to `<data folder>/deploy` unless told otherwise.
   */
  watch(folder: string): Promise<void>;

  render(invocation: RenderInvocation): Promise<RenderResult>;
  action(invocation: ActionInvocation): Promise<ActionResult>;
  event(invocation: EventInvocation): Promise<StateResult>;
  /** Unless the portlet overrides `serveResource`, a resource id that is the path of a static file serves that file. */
  resource(invocation: ResourceInvocation): Promise<ResourceResult>;

  /**
   * Checks values that are about to be stored from outside the portlet, and rejects with `InvalidPreferencesError`.
   * A read-only key may not differ from `previous`; leave `previous` out to allow that, as for an import.
   */
  validatePreferences(portlet: string, values: PreferenceValues, previous?: PreferenceValues): Promise<void>;

  /** For how much longer an application is rested, because its worker kept dying. */
  restingSeconds(application: string): number | undefined;

  /** Finds a public file. `path` is as it stands in a URL: still encoded, with no query. */
  staticFile(application: string, path: string): Promise<StaticFile | undefined>;

  /** Waits for calls in flight, then destroys every portlet. */
  close(): Promise<void>;
}

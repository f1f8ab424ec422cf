// One running version of an application, from loading its code to destroying its portlets.
import { basename } from "node:path";
import type { Log } from "../../observe/log.js";
import type { PortletContext, PortletFilter, PortletURLGenerationListener } from "../../portlet/index.js";
import { messageOf } from "../../user-error.js";
import type { ApplicationDefinition } from "../definitions.js";
import { classesOf, TEMPLATE_PORTLET } from "../descriptor/model.js";
import type { ApplicationDescriptor, ClassReference, Phase } from "../descriptor/model.js";
import { DeploymentError, type SourceLocation } from "../errors.js";
import type { ContainerLimits } from "../limits.js";
import { BROWSER_FOLDER, BrowserCode } from "../loading/browser-code.js";
import { findClasses } from "../loading/class-files.js";
import type { Location } from "../loading/location.js";
import { ApplicationModules } from "../loading/modules.js";
import { OwnClasses } from "../loading/own-classes.js";
import { formatLocation, traceToSource } from "../loading/source-lines.js";
import { bundlesOf } from "./bundles.js";
import { createContext, initParametersOf } from "./context.js";
import type { DescribedApplication } from "./describe.js";
import { guardedProcess } from "./exit-guard.js";
import type { PublicFiles } from "./files.js";
import { Mistakes } from "./mistakes.js";
import { PortletSlot } from "./portlet-slot.js";
import { loadedApplications } from "./running-code.js";
import { withinSeconds } from "./time-limit.js";

export interface ApplicationOptions {
  limits: ContainerLimits;
  log: Log;
  /** Whether an author is watching, who should hear of every mistake. */
  authoring: boolean;
  /** In a worker, `process.exit` is let through: it ends only that thread. */
  inWorker?: boolean;
}

export class Application {
  readonly definition: ApplicationDefinition;
  readonly descriptor: ApplicationDescriptor;
  readonly context: PortletContext;
  readonly files: PublicFiles;
  readonly filters = new Map<string, { filter: PortletFilter; phases: Phase[] }>();
  listeners: PortletURLGenerationListener[] = [];
  slots: PortletSlot[] = [];
  readonly limits: ContainerLimits;
  readonly log: Log;
  readonly mistakes: Mistakes;
  readonly classes = new OwnClasses();
  readonly #browserCode = new BrowserCode();
  readonly #modules: ApplicationModules;

  constructor(
    readonly location: Location,
    private readonly described: DescribedApplication,
    { limits, log, authoring, inWorker }: ApplicationOptions,
  ) {
    const { name, root } = location;
    this.limits = limits;
    this.log = log;
    this.mistakes = new Mistakes(name, authoring, log);
    this.definition = described.definition;
    this.descriptor = described.descriptor;
    this.files = { root, sources: new Set(), mimeTypes: this.descriptor.mimeTypes, bundles: this.#browserCode.bundles };
    const getBundle = bundlesOf(root, limits.descriptorBytes);
    this.context = createContext(described, this.files, getBundle, this.mistakes, log);
    const provided = {
      api: { ResourceBundle: { getBundle } },
      classes: this.classes,
      process: inWorker ? process : guardedProcess(),
    };
    this.#modules = new ApplicationModules(name, root, provided, (error) =>
      this.report(error, `A timer of ${name} failed`),
    );
  }

  /** Loads the code and initialises everything. If this rejects, `stop` undoes what was done. */
  async start(): Promise<void> {
    loadedApplications.add(this);
    const classes = findClasses(this.location.root, classesOf(this.descriptor), this.location.origin);
    await withinSeconds(this.limits.lifecycleSeconds, "Loading", () => this.#modules.load(classes));
    this.files.sources = this.#modules.sources;
    await this.#browserCode.build(this.location.root);
    for (const file of [...this.files.sources].filter((path) => path.endsWith(".css"))) {
      const problem = `${basename(file)} is imported by server code, and so never reaches the browser`;
      this.definition.cautions.push(`${problem}; import it from a file in ${BROWSER_FOLDER}/`);
    }
    for (const { name, filterClass, phases, initParameters } of this.descriptor.filters) {
      const filter = this.create<PortletFilter>(filterClass, "doFilter");
      const config = {
        ...initParametersOf(initParameters),
        getFilterName: () => name,
        getPortletContext: () => this.context,
      };
      await withinSeconds(this.limits.lifecycleSeconds, "init", () => filter.init?.(config)).catch((error: unknown) => {
        throw this.#refusal(error, filterClass);
      });
      this.filters.set(name, { filter, phases });
    }
    this.listeners = this.descriptor.listeners.map((listener) => this.create(listener));
    this.slots = this.described.portlets.map((portlet) => new PortletSlot(this, portlet));
    for (const slot of this.slots)
      if (slot.descriptor.portletClass.name === TEMPLATE_PORTLET) this.#readTemplates(slot);
    await Promise.all(this.slots.map((slot) => slot.start()));
  }

  /** For a portlet with no code the templates are the code, so a missing or broken one stops the deployment. */
  #readTemplates({ definition, descriptor: { initParameters, portletClass } }: PortletSlot): void {
    for (const mode of new Set(definition.supports.flatMap(({ modes }) => modes))) {
      try {
        const path = initParameters.get(`${mode}-template`);
        if (!path) throw new Error(`the mode ${mode} needs the init parameter ${mode}-template`);
        this.context.getRequestDispatcher(path, initParameters.get(`${mode}-charset`) ?? initParameters.get("charset"));
      } catch (error) {
        throw this.#refusal(error, { ...portletClass, name: definition.name });
      }
    }
  }

  #refusal(error: unknown, { name, where }: ClassReference): DeploymentError {
    const place = formatLocation(traceToSource(error).location) ?? where;
    return new DeploymentError(`${place}: ${name} failed to start: ${messageOf(error)}`, { cause: error });
  }

  /** An instance of one of the application's classes, which must have `method`. */
  create<T extends object>(reference: ClassReference, method?: string): T {
    let instance: T;
    try {
      instance = this.#modules.create<T>(reference.name);
    } catch (error) {
      throw this.#refusal(error, reference);
    }
    if (!method || typeof Reflect.get(instance, method) === "function") return instance;
    const hint = method === "render" ? "; does it extend GenericPortlet?" : "";
    throw new DeploymentError(`${reference.where}: ${reference.name} has no ${method} method${hint}`);
  }

  /** Logs an error of the application's code with its source line, and returns that. */
  report(error: unknown, message: string, fields?: object): SourceLocation | undefined {
    const { location } = traceToSource(error);
    const at = formatLocation(location);
    this.log.error(
      { ...fields, application: this.location.name, at, err: error },
      at ? `${message} at ${at}` : message,
    );
    return location;
  }

  /** Never rejects. */
  async stop(): Promise<void> {
    const { name } = this.location;
    await Promise.all(this.slots.map((slot) => slot.stop()));
    for (const [filterName, { filter }] of this.filters) {
      await withinSeconds(this.limits.lifecycleSeconds, "destroy", () => filter.destroy?.()).catch((error: unknown) =>
        this.report(error, `The filter ${filterName} of ${name} failed in destroy`),
      );
    }
    await Promise.all([this.location.release(), this.#browserCode.release()]).catch((error: unknown) =>
      this.report(error, `The files of ${name} were not removed`),
    );
    this.#modules.retire();
    loadedApplications.delete(this);
  }
}

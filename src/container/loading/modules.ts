// Runs an application's compiled code, and hands out its classes.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import { compileFunction } from "node:vm";
import * as api from "../../portlet/index.js";
import * as jsxRuntime from "../../portlet/jsx-runtime.js";
import { messageOf } from "../../user-error.js";
import { DeploymentError } from "../errors.js";
import { API_MODULE, type ClassModule } from "./class-files.js";
import { compile } from "./compile.js";
import type { OwnClasses } from "./own-classes.js";
import { forgetScript, formatLocation, registerScript, traceToSource } from "./source-lines.js";
import { ApplicationTimers } from "./timers.js";

type Exports = Record<string, unknown>;

/** What each application has its own of. */
interface Provided {
  /** In the place of these members of `wsrp-portal`. */
  api: Partial<typeof api>;
  classes: OwnClasses;
  process: NodeJS.Process;
}

export class ApplicationModules {
  /** The files that are server code, and so are never served. */
  sources: ReadonlySet<string> = new Set();
  readonly #classes = new Map<string, new () => unknown>();
  readonly #timers: ApplicationTimers;
  readonly #require: NodeJS.Require;
  #script = "";
  #required: NodeJS.Module[] = [];

  constructor(
    private readonly application: string,
    private readonly root: string,
    private readonly provided: Provided,
    reportTimerError: (error: unknown) => void,
  ) {
    this.#timers = new ApplicationTimers(reportTimerError);
    this.#require = createRequire(join(root, "WEB-INF", "portlet.xml"));
  }

  async load(classes: ClassModule[]): Promise<void> {
    const files = [...new Set(classes.map(({ module }) => module))].filter((module) => module !== API_MODULE);
    const importers = files.length ? await this.#run(files) : [];
    for (const { name, where, module, exports: names } of classes) {
      let exports: Exports;
      try {
        exports = module === API_MODULE ? api : await importers[files.indexOf(module)]!();
      } catch (error) {
        const place = formatLocation(traceToSource(error).location) ?? where;
        throw new DeploymentError(`${place}: ${name} failed to load: ${messageOf(error)}`, { cause: error });
      }
      // A CommonJS module's exports arrive as the default export.
      const candidates = names.flatMap((key) => [exports[key], (exports.default as Exports | undefined)?.[key]]);
      const found = candidates.find((candidate) => typeof candidate === "function");
      if (!found)
        throw new DeploymentError(`${where}: the module of ${name} must export a class as ${names.join(" or ")}`);
      this.#classes.set(name, found as new () => unknown);
    }
    this.#required = this.#cachedPackages();
  }

  async #run(files: string[]): Promise<(() => Promise<Exports>)[]> {
    const { code, sourceMap, inputs } = await compile(this.root, files);
    this.sources = new Set(inputs);
    this.#script = registerScript(this.application, sourceMap);
    // The version that is being replaced keeps the packages that it has; this one reads them afresh.
    this.#evict(this.#cachedPackages());
    const bridge = {
      api: { ...api, ...this.provided.api },
      jsxRuntime,
      classes: this.provided.classes,
      require: this.#require,
      modules: [],
    };
    const scope = { __wsrp: bridge, require: this.#require, process: this.provided.process, ...this.#timers.globals };
    const body = `"use strict"; return (async () => {\n${code}})();`;
    const run = compileFunction(body, Object.keys(scope), { filename: this.#script });
    await (run as (...values: unknown[]) => Promise<void>)(...Object.values(scope));
    return bridge.modules;
  }

  #cachedPackages(): NodeJS.Module[] {
    const prefix = this.root + sep;
    // An addon cannot be loaded twice.
    const own = (path: string): boolean => path.startsWith(prefix) && !path.endsWith(".node");
    return Object.entries(this.#require.cache).flatMap(([path, module]) => (module && own(path) ? module : []));
  }

  #evict(modules: NodeJS.Module[]): void {
    const { cache } = this.#require;
    for (const module of modules) if (cache[module.filename] === module) delete cache[module.filename];
  }

  create<T>(className: string): T {
    return new (this.#classes.get(className)!)() as T;
  }

  retire(): void {
    this.#timers.retire();
    // A folder that is still there may be the next version's too, and what has been required since may be that one's.
    this.#evict(existsSync(this.root) ? this.#required : this.#cachedPackages());
    forgetScript(this.#script);
  }
}

// Compiles an application into the body of one function. Node never forgets an ES module that it has imported, but
// a function is collected with the version that it belongs to, and each run of it has its own module instances.
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, BuildResult, Loader, Message, OnLoadResult, Plugin } from "esbuild";
import * as api from "../../portlet/index.js";
import * as jsxRuntime from "../../portlet/jsx-runtime.js";
import { decodeText } from "../../text/decode.js";
import { messageOf } from "../../user-error.js";
import { fallbackEncoding } from "../authored-text.js";
import { DeploymentError } from "../errors.js";
import { API_MODULE } from "./class-files.js";
import { withCompiler } from "./compiler.js";
import { announceClasses } from "./own-classes.js";
import { readImportOptions } from "./tsconfig.js";

const JSX_MODULE = `${API_MODULE}/jsx-runtime`;

export interface Compiled {
  /** Expects `__wsrp` and `require` in scope. Sets `__wsrp.modules` to a function that imports each module. */
  code: string;
  sourceMap: string;
  /** The absolute paths of the files that went into it. */
  inputs: string[];
}

/** Whether a package's file can go to Node's `require`, where native addons and computed paths work. */
function isPlainCommonJs(file: string): boolean {
  if (!file.includes(`${sep}node_modules${sep}`) || !/\.c?js$/.test(file)) return false;
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (!existsSync(join(folder, "package.json"))) continue;
    const manifest = JSON.parse(decodeText(readFileSync(join(folder, "package.json")))) as {
      type?: string;
      dependencies?: object;
      peerDependencies?: object;
    };
    const usesApi = API_MODULE in { ...manifest.dependencies, ...manifest.peerDependencies };
    return !usesApi && (manifest.type !== "module" || !file.endsWith(".js"));
  }
  return true;
}

function readSource(path: string): string {
  const bytes = readFileSync(path);
  try {
    return decodeText(bytes, undefined, fallbackEncoding(bytes));
  } catch (error) {
    throw new DeploymentError(`${basename(path)}: ${messageOf(error)}`);
  }
}

/** Gives a file its own `import.meta`, `__dirname` and `__filename`, on its first line so that no line moves. */
function loadSource(path: string, root: string, ending: typeof announceClasses): OnLoadResult {
  const source = readSource(path).replace(/^#!.*/, "");
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  const lacks = (name: string): boolean =>
    source.includes(name) && !new RegExp(`\\b(const|let|var|import)\\s*(\\{[^}]*)?${name}\\b`).test(source);
  const prelude = [
    source.includes("import.meta") ? `var __wsrpMeta = ${JSON.stringify(meta)};` : "",
    lacks("__dirname") ? `var __dirname = ${JSON.stringify(meta.dirname)};` : "",
    lacks("__filename") ? `var __filename = ${JSON.stringify(path)};` : "",
  ];
  return {
    contents: prelude.join("") + source + ending(source, relative(root, path).replaceAll(sep, "/")),
    loader: /[jt]sx?$/.exec(path)![0] as Loader,
  };
}

function loadNatively(path: string): OnLoadResult {
  return { contents: `module.exports = __wsrp.require(${JSON.stringify(path)});`, loader: "js" };
}

const providedModules = (ending: typeof announceClasses): Plugin => ({
  name: "wsrp",
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, ({ path }) => {
      if (path === API_MODULE || path === JSX_MODULE) return { path, namespace: "api" };
      return isBuiltin(path) ? { path, namespace: "node" } : undefined;
    });
    build.onLoad({ filter: /./, namespace: "api" }, ({ path }) => ({
      contents:
        path === JSX_MODULE
          ? `export const { ${Object.keys(jsxRuntime).join(", ")} } = __wsrp.jsxRuntime;`
          : `export const { ${Object.keys(api).join(", ")} } = __wsrp.api;`,
    }));
    build.onLoad({ filter: /./, namespace: "node" }, ({ path }) => loadNatively(path));
    build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx|node)$/, namespace: "file" }, ({ path }) =>
      path.endsWith(".node") || isPlainCommonJs(path)
        ? loadNatively(path)
        : loadSource(path, build.initialOptions.absWorkingDir!, ending),
    );
  },
});

function describe({ location, text, detail }: Message): string {
  if (detail instanceof DeploymentError) return detail.message;
  return (location ? `${location.file}:${location.line}: ` : "") + text.replace(`"api:${API_MODULE}"`, API_MODULE);
}

export function explainBuildFailure(error: unknown, notes: string[] = []): never {
  const { errors } = error as Partial<BuildFailure>;
  throw errors?.length ? new DeploymentError([...errors.slice(0, 5).map(describe), ...notes].join("\n")) : error;
}

export async function compile(root: string, modules: string[]): Promise<Compiled> {
  const notes: string[] = [];
  let options: ReturnType<typeof readImportOptions> = {};
  try {
    options = readImportOptions(root);
  } catch (error) {
    // Most applications need nothing from it, so it is mentioned only if compiling fails.
    notes.push(`tsconfig.json was not read: ${messageOf(error)}`);
  }
  const imports = modules.map((module) => `() => import(${JSON.stringify(module)})`);
  const build = (ending: typeof announceClasses): Promise<BuildResult<{ write: false; metafile: true }>> =>
    withCompiler((compiler) =>
      compiler.build({
        stdin: { contents: `__wsrp.modules = [${imports.join(", ")}];`, resolveDir: root },
        absWorkingDir: root,
        outfile: "application.js",
        write: false,
        bundle: true,
        // With no import or export left in it, this format is a function body, and it allows top-level await.
        format: "esm",
        platform: "node",
        target: "node20",
        supported: { "dynamic-import": false },
        define: { "import.meta": "__wsrpMeta" },
        jsx: "automatic",
        jsxImportSource: options.jsxImportSource ?? API_MODULE,
        tsconfigRaw: { compilerOptions: { paths: options.paths } },
        sourcemap: "external",
        sourcesContent: false,
        metafile: true,
        logLevel: "silent",
        plugins: [providedModules(ending)],
      }),
    );
  try {
    // An unclosed bracket would be blamed on the code that is added to a file, so the error comes from a run without it.
    const { outputFiles, metafile } = await build(announceClasses).catch(async (error: unknown) => {
      await build(() => "");
      throw error;
    });
    const output = (suffix: string): string => outputFiles.find(({ path }) => path.endsWith(suffix))!.text;
    const inputs = Object.keys(metafile.inputs).map((file) => resolve(root, file));
    return { code: output(".js"), sourceMap: output(".js.map"), inputs };
  } catch (error) {
    return explainBuildFailure(error, notes);
  }
}

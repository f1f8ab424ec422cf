// Bundles each file of WEB-INF/browser/ for the browser. Its styles and images go into the one script, because behind
// a consumer's proxy a relative URL leads nowhere.
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import type { Loader, Plugin } from "esbuild";
import { API_MODULE } from "./class-files.js";
import { explainBuildFailure } from "./compile.js";
import { withCompiler } from "./compiler.js";
import { makeWorkFolder, removeWorkFolder } from "./work-folder.js";

export const BROWSER_FOLDER = "WEB-INF/browser";
const ENTRY = /^(?!\.|.*\.(d|test|spec)\.\w+$).+\.[jt]sx?$/;
const ASSETS = "png jpg jpeg gif webp avif svg woff woff2 ttf otf eot".split(" ");

export interface BrowserBundle {
  /** The path that it is served under. */
  url: string;
  file: string;
  /** Changes with its content. */
  version: string;
}

const serverOnly: Plugin = {
  name: "wsrp",
  setup(build) {
    const text =
      `${API_MODULE} runs on the server only. For JSX in the browser, name your library as jsxImportSource ` +
      `in ${BROWSER_FOLDER}/tsconfig.json`;
    build.onResolve({ filter: new RegExp(`^${API_MODULE}(/|$)`) }, () => ({ errors: [{ text }] }));
  },
};

/** The script leaves what the module exports on its own element, so that it needs no global name. */
async function bundle(root: string, file: string): Promise<string> {
  const { outputFiles } = await withCompiler((compiler) =>
    compiler.build({
      entryPoints: [join(root, BROWSER_FOLDER, file)],
      absWorkingDir: root,
      outfile: "island.js",
      write: false,
      bundle: true,
      minify: true,
      format: "iife",
      globalName: "island",
      target: "es2020",
      jsx: "automatic",
      loader: Object.fromEntries(ASSETS.map((extension): [string, Loader] => [`.${extension}`, "dataurl"])),
      logLevel: "silent",
      plugins: [serverOnly],
    }),
  ).catch(explainBuildFailure);
  const output = (suffix: string): string => outputFiles.find(({ path }) => path.endsWith(suffix))?.text ?? "";
  return `((script) => {\n${output(".js")}script.wsrpIsland = { start: typeof island === "object" && island.default, css: ${JSON.stringify(output(".css"))} };\n})(document.currentScript);\n`;
}

/** The scripts, by the names of their files without the extension. */
export async function bundleBrowserCode(root: string): Promise<Map<string, string>> {
  const folder = join(root, BROWSER_FOLDER);
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => ENTRY.test(name)) : [];
  return new Map(await Promise.all(files.map(async (file) => [parse(file).name, await bundle(root, file)] as const)));
}

export class BrowserCode {
  /** By name. */
  readonly bundles = new Map<string, BrowserBundle>();
  #folder: string | undefined;

  async build(root: string): Promise<void> {
    for (const [name, code] of await bundleBrowserCode(root)) {
      const file = join((this.#folder ??= await makeWorkFolder(tmpdir())), `${name}.js`);
      await writeFile(file, code);
      const version = createHash("sha256").update(code).digest("hex").slice(0, 12);
      this.bundles.set(name, { url: `/wsrp-browser/${name}.js`, file, version });
    }
  }

  async release(): Promise<void> {
    if (this.#folder) await removeWorkFolder(this.#folder);
  }
}

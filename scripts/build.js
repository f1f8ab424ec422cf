// Builds dist/: one JavaScript file per source file, the assets beside them, browser bundles and type declarations.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import { build } from "esbuild";

const browser = join("consumer", "browser") + sep;
const files = ["src", "producer", "consumer", "cli"]
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name));
const serverFiles = files.filter((file) => !file.startsWith(browser));

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: serverFiles.filter((file) => file.endsWith(".ts")),
  outbase: ".",
  outdir: "dist",
  format: "esm",
  platform: "node",
  target: "node20.19",
});
for (const file of serverFiles.filter((file) => !file.endsWith(".ts"))) cpSync(file, join("dist", file));
if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755);

// consumer/browser/NAME.entry.ts becomes dist/browser/NAME.js.
await build({
  entryPoints: files
    .filter((file) => file.startsWith(browser) && file.endsWith(".entry.ts"))
    .map((file) => ({ in: file, out: file.slice(browser.length, -".entry.ts".length) })),
  outdir: "dist/browser",
  bundle: true,
  inject: [join(browser, "natives.ts")],
  minify: true,
  format: "iife",
  target: "es2022",
});

if (!process.argv.includes("--no-types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const { status } = spawnSync(process.execPath, [tsc, "-p", ".", "--emitDeclarationOnly"], { stdio: "inherit" });
  process.exitCode = status ?? 1;
}

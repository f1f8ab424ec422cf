import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { packagePath } from "../../src/package-files.js";
import { runWsrp } from "../support/cli.js";
import { tempFolder, writeFiles } from "../support/folders.js";
import { followTutorial } from "../support/tutorial.js";

test("the tutorial works as written, and its code and what `wsrp new` writes type-check", async () => {
  const folder = tempFolder();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packagePath(), join(folder, "node_modules", "wsrp-portal"), "junction");
  await followTutorial(folder);

  await runWsrp(["new", "made", "--modes", "edit,print,tour", "--preference", "a=1"], { cwd: folder });
  const compilerOptions = {
    types: ["node"],
    typeRoots: [packagePath("node_modules/@types")],
    paths: {
      "wsrp-portal": [packagePath("src/portlet/index.ts")],
      "wsrp-portal/jsx-runtime": [packagePath("src/portlet/jsx-runtime.ts")],
    },
  };
  writeFiles(folder, {
    "tsconfig.json": JSON.stringify({
      extends: "./todo/tsconfig.json",
      compilerOptions: { ...compilerOptions, lib: ["es2024", "dom"] },
    }),
  });
  const tsc = promisify(execFile)(process.execPath, [packagePath("node_modules/typescript/bin/tsc")], { cwd: folder });
  expect((await tsc.catch((error) => error)).stdout).toBe("");
}, 400_000);

// esbuild works in a process of its own, so compiling costs the server no memory once that process has ended.
import { createRequire } from "node:module";
import type * as Esbuild from "esbuild";

/** Long enough for the next application of a start-up to find the process still there. */
const LINGER_MS = 1000;

let esbuild: typeof Esbuild | undefined;
let users = 0;
let stopping: NodeJS.Timeout | undefined;

/** A copy of the module that no one else has, since stopping it would abort their builds too. */
function loadPrivately(): typeof Esbuild {
  const require = createRequire(import.meta.url);
  const path = require.resolve("esbuild");
  const shared = require.cache[path];
  delete require.cache[path];
  const own = require(path) as typeof Esbuild;
  if (shared) require.cache[path] = shared;
  else delete require.cache[path];
  return own;
}

export async function withCompiler<T>(work: (compiler: typeof Esbuild) => Promise<T>): Promise<T> {
  esbuild ??= loadPrivately();
  users++;
  clearTimeout(stopping);
  try {
    return await work(esbuild);
  } finally {
    if (--users === 0) stopping = setTimeout(() => void esbuild?.stop(), LINGER_MS).unref();
  }
}

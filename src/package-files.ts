import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const manifest = createRequire(import.meta.url).resolve("wsrp-portal/package.json");

/** The path of a file that ships with the package, whether this code runs from source or from `dist/`. */
export function packagePath(...parts: string[]): string {
  return join(dirname(manifest), ...parts);
}

export const packageVersion: string = (JSON.parse(readFileSync(manifest, "utf8")) as { version: string }).version;

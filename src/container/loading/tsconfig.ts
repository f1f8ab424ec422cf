// The part of an application's tsconfig.json that says what its imports and its JSX mean. The rest is for the editor,
// and must not change what runs.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { decodeText } from "../../text/decode.js";

interface Options {
  jsxImportSource?: string;
  baseUrl?: string;
  paths?: Record<string, string[]>;
  /** The folder of the file that has the `paths`. */
  pathsFolder?: string;
}

/** The file may have comments and trailing commas. */
function parse(text: string): { extends?: string | string[]; compilerOptions?: Options } {
  const keepStrings = (part: string): string => (part.startsWith('"') ? part : "");
  const bare = text.replace(/"(?:\\.|[^"\\])*"|\/\/[^\n]*|\/\*.*?\*\//gs, keepStrings);
  return JSON.parse(bare.replace(/"(?:\\.|[^"\\])*"|,(?=\s*[}\]])/g, keepStrings).trim() || "{}") as object;
}

function read(file: string, above: string[]): Options {
  if (above.includes(file) || !existsSync(file)) return {};
  const { extends: bases = [], compilerOptions: own = {} } = parse(decodeText(readFileSync(file)));
  const folder = dirname(file);
  const inherited = [bases]
    .flat()
    .filter((base) => base.startsWith("."))
    .map((base) => read(resolve(folder, base.endsWith(".json") ? base : `${base}.json`), [...above, file]));
  const placed = { baseUrl: own.baseUrl && resolve(folder, own.baseUrl), pathsFolder: own.paths && folder };
  const entries = [...inherited, own, placed].flatMap((options) => Object.entries(options));
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Throws if the file cannot be read. */
export function readImportOptions(root: string): Pick<Options, "jsxImportSource" | "paths"> {
  const { jsxImportSource, baseUrl, paths = {}, pathsFolder = root } = read(join(root, "tsconfig.json"), []);
  const absolute = (targets: string[]): string[] => targets.map((target) => resolve(baseUrl ?? pathsFolder, target));
  return {
    jsxImportSource,
    paths: Object.fromEntries(Object.entries(paths).map(([pattern, targets]) => [pattern, absolute(targets)])),
  };
}

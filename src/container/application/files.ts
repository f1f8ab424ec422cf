// The files of an application that anyone may fetch.
import { realpath, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { extname, join, posix, relative, sep } from "node:path";
import type { StaticFile } from "../host.js";
import type { BrowserBundle } from "../loading/browser-code.js";

const PRIVATE_NAME = /^(\..*|web-inf|meta-inf|node_modules|package(-lock)?\.json|tsconfig.*\.json)$/i;
const SERVER_SOURCE = /\.([cm]?ts|tsx|eta|jsp[fx]?|java|class|jar|war|test\.mjs)$/i;

export function mimeTypeOf(file: string, overrides: ReadonlyMap<string, string>): string | undefined {
  // Loaded on first use, since its table is large and many applications have no static files.
  const { lookup } = createRequire(import.meta.url)("mime-types") as typeof import("mime-types");
  return overrides.get(extname(file).slice(1).toLowerCase()) ?? (lookup(file) || undefined);
}

function isPublic(segments: string[]): boolean {
  // Windows ignores a trailing dot or space, and reads what follows a colon as a stream of the same file.
  const names = segments.map((segment) => segment.replace(/(?<=.)[. ]*([:;].*)?$/s, ""));
  return !names.some((name) => PRIVATE_NAME.test(name)) && !SERVER_SOURCE.test(names.at(-1)!);
}

export interface PublicFiles {
  root: string;
  /** Real paths of files that are server code although their names do not show it. */
  sources: ReadonlySet<string>;
  mimeTypes: ReadonlyMap<string, string>;
  /** Browser code, which is bundled into files outside the application. */
  bundles: ReadonlyMap<string, BrowserBundle>;
}

async function describeFile(path: string, { mimeTypes }: PublicFiles): Promise<StaticFile | undefined> {
  const stats = await stat(path);
  const mimeType = mimeTypeOf(path, mimeTypes) ?? "application/octet-stream";
  return stats.isFile() ? { path, mimeType, size: stats.size, modified: stats.mtime } : undefined;
}

/** Finds a file that anyone may fetch. `path` is decoded already. */
export async function findPublicFile(files: PublicFiles, path: string): Promise<StaticFile | undefined> {
  if (path.length > 1024 || /[\\\p{Cc}]/u.test(path) || !isPublic(path.split("/"))) return undefined;
  try {
    const bundle = [...files.bundles.values()].find(({ url }) => url === posix.join("/", path));
    if (bundle) return await describeFile(bundle.file, files);
    // The name that the file system gives it is judged too, which covers links and any other way to spell it.
    const real = await realpath(join(files.root, path));
    if (!real.startsWith(files.root + sep) || files.sources.has(real)) return undefined;
    if (!isPublic(relative(files.root, real).split(sep))) return undefined;
    return await describeFile(real, files);
  } catch {
    return undefined;
  }
}

// Which of an application's files go into its archive.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { ARCHIVE_EXTENSION } from "../../src/container/loading/archive.js";
import { API_MODULE } from "../../src/container/loading/class-files.js";
import { applicationNameOf } from "../../src/container/loading/location.js";
import { decodeText } from "../../src/text/decode.js";
import { UserError } from "../../src/user-error.js";

type Manifest = Partial<Record<"dependencies" | "optionalDependencies" | "peerDependencies", object>>;

const TEST_FILE = /\.(test|spec)\.[cm]?[jt]sx?$/;

/** Paths with forward slashes, relative to `root`. A link is packed as what it points to. */
function filesUnder(root: string, folder: string, skip: (path: string) => boolean, above: string[] = []): string[] {
  const real = realpathSync(join(root, folder));
  if (above.includes(real)) throw new UserError(`${folder} is a link to a folder above itself`);
  return readdirSync(real)
    .sort()
    .filter((name) => !name.startsWith(".") && !skip(posix.join(folder, name)))
    .flatMap((name) => {
      const path = posix.join(folder, name);
      const stats = statSync(join(root, path), { throwIfNoEntry: false });
      if (stats && !path.includes("node_modules") && !realpathSync(join(root, path)).startsWith(root + sep)) {
        throw new UserError(`${path} is a link that leads out of the application; copy what it points to`);
      }
      return stats?.isDirectory() ? filesUnder(root, path, skip, [...above, real]) : stats?.isFile() ? [path] : [];
    });
}

/** Adds the folders of the packages that the one in `folder` needs at run time, found as Node finds them. */
function addDependencies(root: string, folder: string, found: Set<string>): void {
  const file = join(root, folder, "package.json");
  const manifest = existsSync(file) ? (JSON.parse(decodeText(readFileSync(file))) as Manifest) : {};
  const names = Object.keys({
    ...manifest.dependencies,
    ...manifest.optionalDependencies,
    ...manifest.peerDependencies,
  });
  const parts = folder.split("/");
  for (const name of names.filter((name) => name !== API_MODULE)) {
    const candidates = [...parts.map((_, i) => parts.slice(0, parts.length - i)), []].map((above) =>
      posix.join(...above, "node_modules", name),
    );
    const installed = candidates.find((candidate) => existsSync(join(root, candidate)));
    if (installed && !found.has(installed)) addDependencies(root, installed, found.add(installed));
    if (!installed && name in (manifest.dependencies ?? {}) && !(name in (manifest.optionalDependencies ?? {}))) {
      throw new UserError(
        `${posix.join(folder, "package.json")} depends on ${name}, which is not installed; run npm install`,
      );
    }
  }
}

/** With a package.json, `node_modules` gives only its `dependencies`; without one, all of it is packed. */
export function packedFiles(root: string): string[] {
  const hasManifest = existsSync(join(root, "package.json"));
  const isEarlierPack = (path: string): boolean =>
    !path.includes("/") &&
    ARCHIVE_EXTENSION.test(path) &&
    (/\.war$/i.test(path) || applicationNameOf(path) === applicationNameOf(root));
  const own = filesUnder(root, ".", (path) => TEST_FILE.test(path) || (hasManifest && path === "node_modules"));
  const packages = new Set<string>();
  addDependencies(root, ".", packages);
  const needed = [...packages].flatMap((folder) =>
    filesUnder(root, folder, (path) => path === `${folder}/node_modules`),
  );
  return [...own.filter((path) => !isEarlierPack(path)), ...needed];
}

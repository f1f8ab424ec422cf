// From the class names of a descriptor to the modules that hold them.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { ClassReference } from "../descriptor/model.js";
import { DeploymentError } from "../errors.js";
import { fileWithin } from "../paths.js";

const EXTENSIONS = [".ts", ".js", ".mjs", ".mts", ".cjs", ".cts", ".tsx", ".jsx"];
export const API_MODULE = "wsrp-portal";

export interface ClassModule extends ClassReference {
  /** An absolute path, or `wsrp-portal`. */
  module: string;
  /** The names under which the module may export the class, the preferred one first. */
  exports: string[];
}

/** Where the source of a class belongs, relative to the application. */
export function sourcePathOf(className: string): string {
  const name = className.split("#", 1)[0]!;
  if (EXTENSIONS.some((extension) => name.endsWith(extension))) return name;
  return name.includes("/") ? `${name}.ts` : `WEB-INF/classes/${name.replaceAll(".", "/")}.ts`;
}

export function findClass(root: string, reference: ClassReference): ClassModule | undefined {
  const [name, exported] = reference.name.split("#") as [string, string?];
  if (name === API_MODULE) return { ...reference, module: name, exports: [exported ?? "default"] };
  const stem = sourcePathOf(name).replace(/\.[cm]?[jt]sx?$/, "");
  const candidates = [sourcePathOf(name), ...EXTENSIONS.flatMap((extension) => [stem + extension, name + extension])];
  const module = candidates.map((path) => fileWithin(root, path)).find(Boolean);
  const exports = exported ? [exported] : ["default", stem.split("/").pop()!];
  return module ? { ...reference, module, exports } : undefined;
}

function isJava(root: string, missing: ClassReference[]): boolean {
  const libraries = join(root, "WEB-INF", "lib");
  if (existsSync(libraries) && readdirSync(libraries).some((file) => file.endsWith(".jar"))) return true;
  const compiled = ({ name }: ClassReference): string => sourcePathOf(name).replace(/\.ts$/, ".class");
  return missing.some((reference) => fileWithin(root, compiled(reference)));
}

/** Finds every class, or says which are missing. `origin` is the folder or archive as the user named it. */
export function findClasses(root: string, references: ClassReference[], origin: string): ClassModule[] {
  const found = references.map((reference) => findClass(root, reference));
  const missing = references.filter((_, i) => !found[i]);
  if (missing.length === 0) return found as ClassModule[];
  if (isJava(root, missing)) {
    throw new DeploymentError(
      `this is a Java application, and Java is not run here. Port these classes to TypeScript: ` +
        `${missing.map(({ name }) => name).join(", ")}. To start, run: wsrp new --from ${origin}`,
    );
  }
  const lines = missing.map(({ name, where }) => `${where}: the class ${name} needs the file ${sourcePathOf(name)}`);
  throw new DeploymentError(lines.join("\n"));
}

// Looks at an application as a deployment would, up to the point of running its code.
import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { describeFolder, describeLoneDescriptor, refuseWarnings } from "../../src/container/application/describe.js";
import type { DescribedApplication } from "../../src/container/application/describe.js";
import { classesOf } from "../../src/container/descriptor/model.js";
import { DeploymentError } from "../../src/container/errors.js";
import { limitsOf, type ContainerLimits } from "../../src/container/limits.js";
import { ARCHIVE_EXTENSION } from "../../src/container/loading/archive.js";
import { bundleBrowserCode } from "../../src/container/loading/browser-code.js";
import { API_MODULE, findClasses, type ClassModule } from "../../src/container/loading/class-files.js";
import { compile } from "../../src/container/loading/compile.js";
import { DESCRIPTOR, locate, type Location } from "../../src/container/loading/location.js";
import { messageOf } from "../../src/user-error.js";

export interface ExamineOptions {
  strict?: boolean;
  /** Makes a missing class an error and not a warning. */
  runnable?: boolean;
  /** What to call the application in messages, if not its path. */
  label?: string;
  limits?: ContainerLimits;
}

/** Runs `work` on the application's files, unpacked if need be. Errors name the application. */
export async function withApplication<T>(
  path: string,
  { label = path, limits = limitsOf() }: ExamineOptions,
  work: (described: DescribedApplication, location: Location) => Promise<T>,
): Promise<T> {
  let location: Location | undefined;
  try {
    location = { ...(await locate(path, { limits })), origin: label };
    return await work(describeFolder(location.name, location.root, limits.descriptorBytes), location);
  } catch (error) {
    throw new DeploymentError(`${label}: ${messageOf(error)}`, { cause: error });
  } finally {
    await location?.release();
  }
}

async function checkCode(
  { descriptor }: DescribedApplication,
  { root, origin }: Location,
  runnable = false,
): Promise<void> {
  let classes: ClassModule[] = [];
  try {
    classes = findClasses(root, classesOf(descriptor), origin);
  } catch (error) {
    if (runnable) throw error;
    descriptor.warnings.push(...messageOf(error).split("\n"));
  }
  const modules = classes.map(({ module }) => module).filter((module) => module !== API_MODULE);
  if (modules.length) await compile(root, modules);
  await bundleBrowserCode(root);
}

function describeDescriptor(path: string): DescribedApplication {
  const root = dirname(dirname(resolve(path)));
  const { descriptorBytes } = limitsOf();
  if (resolve(root, DESCRIPTOR) === resolve(path)) return describeFolder(basename(root), root, descriptorBytes);
  return describeLoneDescriptor(basename(path).replace(/\.xml$/i, ""), path, descriptorBytes);
}

/** `path` is a folder, an archive or a descriptor. */
export async function examine(path: string, options: ExamineOptions = {}): Promise<DescribedApplication> {
  const isDescriptor = statSync(path, { throwIfNoEntry: false })?.isFile() && !ARCHIVE_EXTENSION.test(path);
  const described =
    isDescriptor && !options.runnable
      ? describeDescriptor(path)
      : await withApplication(path, options, async (found, location) => {
          await checkCode(found, location, options.runnable);
          return found;
        });
  if (options.strict) refuseWarnings(described.definition);
  return described;
}

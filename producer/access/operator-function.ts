import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf, UserError } from "../../src/user-error.js";

/** The function that a setting gives: itself in a program, or as the path of a module in a configuration file. */
export async function loadFunction<F>(
  given: F | string | undefined,
  setting: string,
  baseFolder: string,
): Promise<F | undefined> {
  if (typeof given !== "string") return given;
  const path = resolve(baseFolder, given);
  const module = (await import(pathToFileURL(path).href).catch((error: unknown) => {
    throw new UserError(`${setting}: cannot load ${path}: ${messageOf(error).split("\n")[0]}`);
  })) as { default?: unknown };
  if (typeof module.default !== "function") throw new UserError(`${setting}: ${path} must export a default function`);
  return module.default as F;
}

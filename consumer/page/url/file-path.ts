// A resource's URL ends in the file's own path, so that a download has its name and a script finds the files beside it:
//
//   /pages/home/@resource.wnews.u~Sealed.e3.cfull.gSignature/-/app/js/main.js
//
// The signature does not cover that path. It covers the sealed upstream URL, and how many of its segments are shown.

export const FILE_MARK = "/-/";

const NAME = /^[\p{L}\p{M}\p{N}_.~@+,=()[\] !$'-]+$/u;
const LONGEST_PATH = 400;
/** A handle shorter than this, such as `1`, would be found in many a harmless name. */
const DISTINCT_LENGTH = 8;

/** A path segment, decoded, unless some server might read it as more than one name, or as a way up. */
export function plainName(segment: string): string | undefined {
  try {
    const name = decodeURIComponent(segment);
    // Windows and some proxies turn look-alike dots and slashes into the real ones.
    const folded = name.normalize("NFKC");
    return NAME.test(folded) && !/^[. ]*$/.test(folded) ? name : undefined;
  } catch {
    return undefined;
  }
}

/** The names in a path. The last is empty for a folder, and comes without parameters such as `;jsessionid=…`. */
export function namesIn(path: string): (string | undefined)[] {
  const folders = path.split("/");
  const file = folders.pop()!.split(";", 1)[0]!;
  return [...folders.map(plainName), file && plainName(file)];
}

/** Leaves nothing that needs escaping in HTML, a script or a style. */
export function encodeStrictly(text: string): string {
  const escape = (c: string): string => `%${c.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*]/g, escape);
}

/** The last names of an upstream path that visitors may see: those after any that holds a secret or is not plain. */
export function shownNames(pathname: string, registrationHandle: string | undefined): string[] {
  const isSecret = (name: string): boolean =>
    // ASP.NET keeps a session in a segment such as `(S(id))`.
    /^\([A-Z]\(/.test(name) ||
    name === registrationHandle ||
    ((registrationHandle?.length ?? 0) >= DISTINCT_LENGTH && name.includes(registrationHandle!));
  const shown: string[] = [];
  let length = 0;
  for (const name of namesIn(pathname.slice(1)).reverse()) {
    if (name === undefined || isSecret(name) || (length += encodeStrictly(name).length + 1) > LONGEST_PATH) break;
    shown.unshift(name);
  }
  return shown;
}

/** What a resource of getResource is called, if its id ends in a file name. */
export function fileNameOf(resourceID = ""): string | undefined {
  const name = resourceID.slice(resourceID.lastIndexOf("/") + 1);
  return name.length <= 100 && /\.\w+$/.test(name) && plainName(name) === name ? name : undefined;
}

export function writeFilePath(names: readonly string[]): string {
  return FILE_MARK + names.map(encodeStrictly).join("/");
}

export const ADMINISTRATOR = "administrator";
export const DESIGNER = "designer";
/** Everyone who has signed in. */
export const USER = "user";

export const BUILT_IN_ROLES = [ADMINISTRATOR, DESIGNER, USER];

/** The roles that follow from those given: an administrator is also a designer, and everyone is a user. */
export function effectiveRoles(given: readonly string[]): string[] {
  return [...new Set([...given, ...(given.includes(ADMINISTRATOR) ? [DESIGNER] : []), USER])];
}

/** Reads names separated by commas or line ends. */
export function splitNames(text: string): string[] {
  return [...new Set(text.split(/[,\n]/).map((name) => name.trim()))].filter(Boolean);
}

// The classes of an application, under names that outlast a deployment, so that a stored instance finds its class again.
const DECLARATION =
  /\bclass\s+([\w$]+)(?=\s*[<{]|\s+(?:extends|implements)\b)|\b(?:const|let|var)\s+([\w$]+)\s*=\s*class\b/g;
const IMPORT = /\bimport\s[^;"']*["']/g;

/**
 * Code for the end of a module, which announces the classes at its top level. The search is only textual: what it
 * finds inside a function, a comment or a string is not in scope there, or is no class, and is passed over.
 */
export function announceClasses(source: string, file: string): string {
  // To mention an imported type would keep its import alive.
  const imported = new Set(
    source
      .match(IMPORT)
      ?.join(" ")
      .match(/[\w$]+/g),
  );
  const names = new Set([...source.matchAll(DECLARATION)].map(([, declared, assigned]) => (declared ?? assigned)!));
  return [...names]
    .filter((name) => !imported.has(name) && /^[A-Z_$]/.test(name))
    .map(
      (name) =>
        `\n;typeof ${name} === "function" && __wsrp.classes.add(${JSON.stringify(`${file}#${name}`)}, ${name});`,
    )
    .join("");
}

export class OwnClasses {
  readonly #ids = new Map<object, string>();
  readonly #prototypes = new Map<string, object>();

  /** `id` is the module's path in the application, `#`, and the class's name. */
  add(id: string, type: { prototype?: object }): void {
    const { prototype } = type;
    if (!prototype || this.#ids.has(prototype) || !Function.prototype.toString.call(type).startsWith("class")) return;
    this.#ids.set(prototype, id);
    this.#prototypes.set(id, prototype);
  }

  idOf(prototype: object): string | undefined {
    return this.#ids.get(prototype);
  }

  /** A class that has moved to another file is found by its name, if no other has that name. */
  prototypeOf(id: string): object | undefined {
    const exact = this.#prototypes.get(id);
    if (exact) return exact;
    const name = id.slice(id.lastIndexOf("#"));
    const namesakes = [...this.#prototypes].filter(([other]) => other.endsWith(name));
    return namesakes.length === 1 ? namesakes[0]![1] : undefined;
  }
}

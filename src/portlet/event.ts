/**
 * The name of an event. Wherever one is expected, the string `{namespace}local` does as well.
 *
 * @example
 * response.setEvent(new QName("urn:example:shop", "cart.added"), { sku: "A1" });
 */
export class QName {
  readonly #namespace: string;
  readonly #local: string;

  constructor(namespaceURI: string, localPart: string) {
    this.#namespace = namespaceURI;
    this.#local = localPart;
  }

  /** Reads `{namespace}local`, or a name with no namespace. */
  static valueOf(text: string): QName {
    const end = text.startsWith("{") ? text.lastIndexOf("}") : -1;
    return new QName(end < 0 ? "" : text.slice(1, end), text.slice(end + 1));
  }

  getNamespaceURI(): string {
    return this.#namespace;
  }

  getLocalPart(): string {
    return this.#local;
  }

  equals(other: QName | string): boolean {
    return String(this) === String(typeof other === "string" ? QName.valueOf(other) : other);
  }

  toString(): string {
    return this.#namespace ? `{${this.#namespace}}${this.#local}` : this.#local;
  }
}

/**
 * An event that another portlet, or the portal, has published.
 *
 * @example
 * const { sku } = request.getEvent().getValue<{ sku: string }>()!;
 */
export interface Event {
  /** The local part of the name. */
  getName(): string;
  getQName(): QName;
  /** It comes from outside, so check it before you trust the type. */
  getValue<T = unknown>(): T | null;
}

/** A name as the string that the container compares. One without braces is in the default namespace. */
export function qualify(name: QName | string, defaultNamespace: string): string {
  if (typeof name !== "string") return String(name);
  return String(name.startsWith("{") ? QName.valueOf(name) : new QName(defaultNamespace, name));
}

/** Whether an event's name is the declared one, or falls under it if that is a wildcard, which ends in a dot. */
export function eventMatches(declared: string, name: string): boolean {
  return declared.endsWith(".") ? name.startsWith(declared) : name === declared;
}

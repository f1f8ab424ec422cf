// The portlet session over the host's map of texts. An application's keys start with its name and a slash: that
// alone holds the id and the times, and an attribute's key adds its name as JSON, which keeps NUL out.
import { randomBytes } from "node:crypto";
import { IllegalStateException, PortletException, PortletSession } from "../../portlet/index.js";
import type { PortletContext } from "../../portlet/index.js";
import { messageOf } from "../../user-error.js";
import type { SessionChange } from "../invocation.js";
import type { CallScope } from "./call-scope.js";
import { checkName } from "./java-rules.js";
import { decodeValue, encodeValue } from "./session-values.js";

interface Header {
  id: string;
  created: number;
  maxInactive?: number;
}

/** One call's reads and writes. Nothing is written until the portlet puts something in the session or asks its id. */
export class SessionAccess {
  readonly prefix: string;
  readonly changes = new Map<string, string | null>();
  /** Objects that the portlet holds and may change in place, with their encoding when it got them. */
  readonly held = new Map<string, { name: string; value: unknown; encoded: string }>();
  maxInactiveSeconds: number | undefined;
  shared = false;
  #current: Session | undefined;

  constructor(readonly call: CallScope) {
    this.prefix = `${call.slot.definition.application}/`;
  }

  /** A value that will not come back whole is reported, unless `quietly`. */
  encode(name: string, value: unknown, quietly = false): string {
    const { application, definition } = this.call.slot;
    let encoded: ReturnType<typeof encodeValue>;
    try {
      encoded = encodeValue(value, application.classes);
    } catch (error) {
      throw new TypeError(`The session attribute "${name}" cannot be stored: ${messageOf(error)}`, { cause: error });
    }
    if (encoded.loss && !quietly) {
      application.mistakes.loses(
        definition.handle,
        `The session attribute "${name}" will lose a class: ${encoded.loss}.`,
      );
    }
    return encoded.text;
  }

  decode(name: string, text: string): unknown {
    const { application, definition } = this.call.slot;
    const { value, lost } = decodeValue(text, application.classes);
    if (lost) {
      const message = `The session attribute "${name}" holds a plain object, as the class ${lost} is not loaded.`;
      application.mistakes.warn(definition.handle, message);
    }
    return value;
  }

  read(key: string): string | undefined {
    return this.changes.has(key) ? (this.changes.get(key) ?? undefined) : this.call.invocation.session?.get(key);
  }

  write(key: string, text: string | undefined): void {
    if (text === this.call.invocation.session?.get(key)) this.changes.delete(key);
    else this.changes.set(key, text ?? null);
  }

  keys(): string[] {
    const all = new Set([...(this.call.invocation.session?.keys() ?? []), ...this.changes.keys()]);
    return [...all].filter((key) => key.startsWith(this.prefix) && this.read(key) !== undefined);
  }

  get requestedId(): string | null {
    const header = this.call.invocation.session?.get(this.prefix);
    return header ? (JSON.parse(header) as Header).id : null;
  }

  open(create: boolean): PortletSession | null {
    if (!this.call.slot.descriptor.sessionEnabled) {
      if (create) throw new IllegalStateException("sun-portlet.xml sets session-enabled to 0 for this portlet.");
      return null;
    }
    if (create || this.read(this.prefix)) this.#current ??= new Session(this);
    return this.#current ?? null;
  }

  invalidate(): void {
    for (const key of this.keys()) this.write(key, undefined);
    this.held.clear();
    this.#current = undefined;
  }

  finish(): SessionChange | undefined {
    for (const [key, { name, value, encoded }] of this.held) {
      if (this.encode(name, value, true) !== encoded) this.write(key, this.encode(name, value));
    }
    if (this.changes.size === 0) return undefined;
    const limit = this.call.slot.application.limits.sessionAttributeBytes;
    if (this.keys().reduce((sum, key) => sum + key.length + this.read(key)!.length, 0) > limit) {
      throw new PortletException(`The session is larger than ${limit} bytes (limits.sessionAttributeBytes).`);
    }
    return { entries: this.changes, maxInactiveSeconds: this.maxInactiveSeconds, shared: this.shared };
  }
}

class Session implements PortletSession {
  readonly #access: SessionAccess;
  readonly #isNew: boolean;
  #valid = true;

  constructor(access: SessionAccess) {
    this.#access = access;
    this.#isNew = access.read(access.prefix) === undefined;
  }

  #open(): SessionAccess {
    if (!this.#valid) throw new IllegalStateException("The session has been invalidated.");
    return this.#access;
  }

  #header(): Header {
    const access = this.#open();
    const stored = access.read(access.prefix);
    if (stored) return JSON.parse(stored) as Header;
    const header = { id: randomBytes(16).toString("base64url"), created: Date.now() };
    access.write(access.prefix, JSON.stringify(header));
    return header;
  }

  #scopePrefix(scope: number = PortletSession.PORTLET_SCOPE): string {
    if (scope === PortletSession.APPLICATION_SCOPE) return "";
    return `javax.portlet.p.${this.#access.call.invocation.windowId.replace(/[%?]/g, encodeURIComponent)}?`;
  }

  #key(name: string, scope?: number): string {
    checkName(this.#access.call, name);
    return this.#open().prefix + JSON.stringify(this.#scopePrefix(scope) + name);
  }

  getAttribute<T>(name: string, scope?: number): T | null {
    const key = this.#key(name, scope);
    const { held } = this.#access;
    if (held.has(key)) return held.get(key)!.value as T;
    const stored = this.#access.read(key);
    if (stored === undefined) return null;
    const value = this.#access.decode(name, stored);
    // Encoded afresh, because the same value may have other bytes after a round trip.
    if (typeof value === "object") held.set(key, { name, value, encoded: this.#access.encode(name, value, true) });
    return value as T;
  }

  setAttribute(name: string, value: unknown, scope?: number): void {
    const key = this.#key(name, scope);
    const encoded = value === null || value === undefined ? undefined : this.#access.encode(name, value);
    if (encoded) this.#header();
    if (encoded && scope === PortletSession.APPLICATION_SCOPE) this.#access.shared = true;
    this.#access.write(key, encoded);
    if (encoded && typeof value === "object") this.#access.held.set(key, { name, value, encoded });
    else this.#access.held.delete(key);
  }

  removeAttribute(name: string, scope?: number): void {
    this.setAttribute(name, null, scope);
  }

  getAttributeNames(scope?: number): string[] {
    const access = this.#open();
    const start = this.#scopePrefix(scope);
    const keys = access.keys().filter((key) => key !== access.prefix);
    const names = keys.map((key) => JSON.parse(key.slice(access.prefix.length)) as string);
    return names.filter((name) => name.startsWith(start)).map((name) => name.slice(start.length));
  }

  getAttributeMap(scope?: number): Map<string, unknown> {
    return new Map(this.getAttributeNames(scope).map((name) => [name, this.getAttribute(name, scope)]));
  }

  getId(): string {
    return this.#header().id;
  }

  isNew(): boolean {
    this.#open();
    return this.#isNew;
  }

  getCreationTime(): number {
    return this.#header().created;
  }

  getLastAccessedTime(): number {
    return Date.now();
  }

  getMaxInactiveInterval(): number {
    return this.#header().maxInactive ?? this.#access.call.slot.application.definition.sessionTimeoutSeconds ?? -1;
  }

  setMaxInactiveInterval(seconds: number): void {
    const maxInactive = seconds > 0 ? seconds : -1;
    this.#access.write(this.#access.prefix, JSON.stringify({ ...this.#header(), maxInactive }));
    this.#access.maxInactiveSeconds = maxInactive;
  }

  invalidate(): void {
    this.#open().invalidate();
    this.#valid = false;
  }

  getPortletContext(): PortletContext {
    return this.#access.call.slot.application.context;
  }
}

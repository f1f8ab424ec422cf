import { IllegalStateException, PortletException, ReadOnlyException } from "../../portlet/index.js";
import type { PortletPreferences } from "../../portlet/index.js";
import type { PortletSlot } from "../application/portlet-slot.js";
import type { PreferenceValues } from "../definitions.js";
import type { CallScope } from "./call-scope.js";
import { WatchedPromise } from "./watched-promise.js";

type Values = (string | null)[];

const ADMINISTRATIVE_MODES = ["config", "edit_defaults"];

/** Stored values over the descriptor's defaults. By itself it cannot be changed, which is how a validator sees it. */
class PreferenceView implements PortletPreferences {
  constructor(
    protected readonly slot: PortletSlot,
    protected values: PreferenceValues,
  ) {}

  #find(key: string): Readonly<Values> | undefined {
    return this.values.get(key) ?? this.slot.preferences.get(key)?.values;
  }

  getValue(key: string, fallback: string): string;
  getValue(key: string, fallback?: string | null): string | null;
  getValue(key: string, fallback: string | null = null): string | null {
    return this.#find(key)?.[0] ?? fallback;
  }

  getValues(key: string, fallback: string[]): Values;
  getValues(key: string, fallback?: string[] | null): Values | null;
  getValues(key: string, fallback: string[] | null = null): Values | null {
    const values = this.#find(key);
    return values?.length ? [...values] : fallback;
  }

  getNames(): string[] {
    return [...new Set([...this.slot.preferences.keys(), ...this.values.keys()])];
  }

  getMap(): Map<string, Values> {
    return new Map(this.getNames().map((key) => [key, [...this.#find(key)!]]));
  }

  isReadOnly(key: string): boolean {
    return this.slot.preferences.get(key)?.readOnly ?? false;
  }

  setValue(key: string, value: string | null): void {
    this.setValues(key, [value]);
  }

  setValues(key: string, values: Readonly<Values> | null): void {
    this.change(
      key,
      (values ?? []).map((value) => (value === null || value === undefined ? null : String(value))),
    );
  }

  reset(key: string): void {
    this.change(key, undefined);
  }

  protected change(_key: string, _values: Values | undefined): void {
    throw new IllegalStateException("A validator cannot change preferences.");
  }

  store(): Promise<void> {
    return Promise.reject(new IllegalStateException("A validator cannot store preferences."));
  }
}

export class PreferencesTooLargeException extends PortletException {}

/** Rejects as the portlet's validator does, or if the values are too large. */
export async function checkPreferences(slot: PortletSlot, values: PreferenceValues): Promise<void> {
  const limit = slot.application.limits.preferenceBytes;
  if (Buffer.byteLength(JSON.stringify([...values])) > limit) {
    throw new PreferencesTooLargeException(`The preferences are larger than ${limit} bytes (limits.preferenceBytes).`);
  }
  await slot.validator?.validate(new PreferenceView(slot, values));
}

export class Preferences extends PreferenceView {
  /** What the host's `store` rejected with. */
  readonly hostErrors = new Set<unknown>();
  readonly #stores: WatchedPromise[] = [];

  constructor(private readonly call: CallScope) {
    super(call.slot, call.invocation.preferences.stored);
  }

  override isReadOnly(key: string): boolean {
    return super.isReadOnly(key) && !ADMINISTRATIVE_MODES.includes(this.call.invocation.mode);
  }

  protected override change(key: string, values: Values | undefined): void {
    if (typeof key !== "string") throw new TypeError("A preference's key must be a string.");
    if (this.isReadOnly(key)) throw new ReadOnlyException(`The preference "${key}" is read-only.`);
    // Copied, since a store in progress and the host both hold the earlier map.
    const next = new Map(this.values);
    if (values) next.set(key, values);
    else next.delete(key);
    this.values = next;
  }

  override store(): Promise<void> {
    const { values, call } = this;
    if (call.ended) return Promise.reject(new IllegalStateException("store() was called after the request had ended."));
    if (call.phase === "RENDER_PHASE" && !this.slot.application.descriptor.storeInRender) {
      throw new IllegalStateException("Preferences cannot be stored during a render; do it in processAction.");
    }
    const write = (): Promise<void> => this.#write(values);
    const result = new WatchedPromise(this.#stores.at(-1)?.work.then(write, write) ?? write());
    this.#stores.push(result);
    return result;
  }

  async #write(values: PreferenceValues): Promise<void> {
    await checkPreferences(this.slot, values);
    try {
      await this.call.invocation.preferences.store(values);
    } catch (error) {
      this.hostErrors.add(error);
      throw error;
    }
  }

  /** Waits for every store, and then rejects with the first failure that the portlet never looked at. */
  async settle(): Promise<void> {
    if (this.#stores.length === 0) return;
    const stores = this.#stores.splice(0);
    await Promise.allSettled(stores.map(({ work }) => work));
    for (const store of stores) await store.settled();
  }
}

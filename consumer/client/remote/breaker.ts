import { CallError } from "../call-error.js";
import type { RemoteProducerSettings } from "./settings.js";

/** Counts failures in a row. When open it refuses calls, but for one trial after each pause. */
class Circuit {
  failures = 0;
  lastError: CallError | undefined;
  /** Zero while it is closed. */
  openUntil = 0;

  refuses(now: number): boolean {
    return now < this.openUntil;
  }

  /** Lets one trial call through, and goes on refusing the others for as long as that call can take. */
  beginTrial(now: number, timeoutMs: number): void {
    if (this.openUntil) this.openUntil = now + timeoutMs;
  }
}

/** SOAP faults and most 4xx statuses do not count: one visitor may cause them, and must not lock out the others. */
function isOutage(error: unknown): error is CallError {
  if (!(error instanceof CallError)) return false;
  if (error.kind === "http") return error.status! >= 500 || error.status === 404;
  return ["timeout", "unreachable", "tls", "cut-short", "unreadable"].includes(error.kind);
}

export interface BreakerStatus {
  /** `trial` means that the next call will be let through. */
  state: "closed" | "open" | "trial";
  /** The portlets, or windows, that are refused on their own account. */
  openCircuits: string[];
  lastError: CallError | undefined;
}

/**
 * Stops calls to what keeps failing. Each portlet has a circuit, and so has the producer. Portlets that fail do not
 * open the producer's: that takes failed connections, or a failed `check` of the producer itself.
 */
export class Breaker {
  readonly #producer = new Circuit();
  readonly #portlets = new Map<string, Circuit>();
  readonly #settings: RemoteProducerSettings;
  readonly #check: () => Promise<unknown>;
  readonly #onChange: (error: CallError | undefined) => void;
  #checking = false;

  constructor(settings: RemoteProducerSettings, check: () => Promise<unknown>, onChange: (error?: CallError) => void) {
    this.#settings = settings;
    this.#check = check;
    this.#onChange = onChange;
  }

  /** Throws if the call is not to be made. */
  admit(key: string, timeoutMs: number): void {
    if (this.#producer.openUntil === 0 && this.#portlets.size === 0) return;
    const now = Date.now();
    const portlet = this.#portlets.get(key);
    const open = this.#producer.refuses(now) ? this.#producer : portlet?.refuses(now) ? portlet : undefined;
    if (open) {
      const what = open === portlet ? "portlet" : "producer";
      const message = `the ${what} keeps failing and is left alone for a while: ${open.lastError?.message}`;
      throw new CallError("unavailable", message, { cause: open.lastError });
    }
    this.#producer.beginTrial(now, timeoutMs);
    portlet?.beginTrial(now, timeoutMs);
  }

  succeeded(key: string): void {
    if (this.#portlets.size) this.#portlets.delete(key);
    this.#producerAnswered();
  }

  failed(key: string, error: unknown): void {
    // However a trial ends, the next is due after one pause.
    const nextTrial = Date.now() + this.#settings.breaker.openSeconds * 1000;
    for (const circuit of [this.#producer, this.#portlets.get(key)]) {
      if (circuit) circuit.openUntil = Math.min(circuit.openUntil, nextTrial);
    }
    if (error instanceof CallError && error.status === undefined && !isOutage(error)) return;
    if (!isOutage(error)) return this.succeeded(key);
    const noConnection = error.kind === "unreachable" || error.kind === "tls";
    if (!noConnection) this.#count(this.#circuitOf(key), error);
    if (++this.#producer.failures < this.#settings.breaker.failures) return;
    if (noConnection) this.#openProducer(error);
    else this.#checkProducer();
  }

  reset(): void {
    this.#portlets.clear();
    this.#producerAnswered();
  }

  status(): BreakerStatus {
    const { openUntil, lastError } = this.#producer;
    const openCircuits = [...this.#portlets].filter(([, circuit]) => circuit.openUntil).map(([key]) => key);
    return { state: !openUntil ? "closed" : Date.now() < openUntil ? "open" : "trial", openCircuits, lastError };
  }

  #circuitOf(key: string): Circuit {
    const circuit = this.#portlets.get(key) ?? new Circuit();
    this.#portlets.delete(key);
    this.#portlets.set(key, circuit);
    if (this.#portlets.size > this.#settings.limits.failingPortlets)
      this.#portlets.delete(this.#portlets.keys().next().value!);
    return circuit;
  }

  #count(circuit: Circuit, error: CallError): void {
    if (++circuit.failures >= this.#settings.breaker.failures) this.#open(circuit, error);
  }

  #open(circuit: Circuit, error: CallError): void {
    circuit.lastError = error;
    circuit.openUntil = Date.now() + this.#settings.breaker.openSeconds * 1000;
  }

  #openProducer(error: CallError): void {
    if (!this.#producer.openUntil) this.#onChange(error);
    this.#open(this.#producer, error);
  }

  #producerAnswered(): void {
    const circuit = this.#producer;
    if (circuit.openUntil) this.#onChange(undefined);
    circuit.failures = circuit.openUntil = 0;
    circuit.lastError = undefined;
  }

  #checkProducer(): void {
    if (this.#checking) return;
    this.#checking = true;
    const conclude = (error?: unknown): void => {
      this.#checking = false;
      // A call that succeeded during the check has reset the count, and then the circuit stays closed.
      if (isOutage(error) && this.#producer.failures >= this.#settings.breaker.failures) this.#openProducer(error);
      else this.#producerAnswered();
    };
    this.#check().then(() => conclude(), conclude);
  }
}

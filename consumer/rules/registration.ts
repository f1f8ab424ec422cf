import { WsrpFault } from "../../src/protocol/faults.js";
import type { Findings } from "./findings.js";
import { digestOfKey, Memory } from "./memory.js";
import type { Offer } from "./offer.js";
import type { SeenCall } from "./seen-call.js";

const SEND_CONTEXT =
  "Have the consumer keep the registrationContext that register returns, and send all of it with every call.";

/** Whether the consumer uses the registration that it is given. */
export class RegistrationRules {
  /** The last registration, until a call carries it. */
  #unused: { digest: string; at: number } | undefined;
  /** The state that each handle was last given. */
  readonly #states = new Memory<{ digest: string; at: number }>();

  constructor(
    private readonly offer: Offer,
    private readonly findings: Findings,
  ) {}

  check(call: SeenCall): void {
    const { operation, request, response, answeredAt: at } = call;
    // copyPortlets names its two registrations in fields of its own.
    if (operation !== "register" && operation !== "copyPortlets") this.#checkRequest(call);
    const handle = response?.registrationHandle ?? request.registrationContext?.registrationHandle;
    if (!response || handle === undefined) return;
    if (operation === "register") this.#unused = { digest: digestOfKey(handle), at };
    const state = response.registrationState;
    if (state?.length) this.#states.set(handle, { digest: digestOfKey(state), at });
    else if (operation === "register" || operation === "modifyRegistration") this.#states.delete(handle);
  }

  #checkRequest({ operation, request, fault, startedAt }: SeenCall): void {
    const { registrationHandle: handle, registrationState: state = "" } = request.registrationContext ?? {};
    if (handle && digestOfKey(handle) === this.#unused?.digest) this.#unused = undefined;
    const hasUnused = this.#unused !== undefined && this.#unused.at < startedAt;
    const wasRefused = fault instanceof WsrpFault && fault.fault === "InvalidRegistration";
    const report = (message: string, advice = SEND_CONTEXT): void =>
      this.findings[fault ? "error" : "warning"]("registration-not-used", message, advice);
    if (handle) {
      const given = this.#states.get(handle);
      if (hasUnused && wasRefused) report("the consumer has registered, and goes on sending another handle");
      else if (given && given.at < startedAt && given.digest !== digestOfKey(state))
        report("the consumer sends its registration handle without the registrationState that came with it");
    } else if (operation !== "getServiceDescription") {
      if (hasUnused) report("the consumer has registered, and calls without its registration");
      else if (this.offer.description?.requiresRegistration) {
        const advice = "Register the consumer, or give it a handle from the producer's operator.";
        report("the producer requires registration, and the consumer calls without one", advice);
      }
    }
  }
}

// Whose call this is. Clones, sessions and exports are found only through the owner that is decided here.
import type { Log } from "../../src/observe/log.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { RegistrationContext } from "../../src/protocol/types.js";
import type { Call } from "../call.js";
import type { ProducerSettings } from "../settings.js";
import { isPurged, isSuspended, refreshed } from "../state/lease.js";
import type { Registration, Registrations } from "../state/registrations.js";
import { tryWrite } from "../state/try-write.js";
import type { RegistrationPolicy } from "./registration-policy.js";

export interface Caller {
  owner: string;
  registration: Registration | undefined;
}

export function refuseIfSuspended(registration: Registration, now: number): void {
  if (!isSuspended(registration, now)) return;
  throw new WsrpFault(
    "ResourceSuspended",
    "the registration's lease has run out; renew it with setRegistrationLifetime",
  );
}

export class Callers {
  constructor(
    private readonly registrations: Registrations,
    private readonly policy: RegistrationPolicy,
    private readonly settings: Pick<ProducerSettings, "registration" | "leases">,
    private readonly now: () => number,
    private readonly log: Log,
  ) {}

  /** The caller of an ordinary operation. This counts as a use of its registration. */
  async find(call: Call, context: RegistrationContext | undefined): Promise<Caller> {
    if (!context?.registrationHandle && this.settings.registration.mode === "open") {
      return { owner: call.account ? `account:${call.account.name}` : "unregistered", registration: undefined };
    }
    const registration = await this.findRegistration(call, context);
    refuseIfSuspended(registration, this.now());
    if (registration.asked !== null && registration.asked !== this.policy.asked) {
      throw new WsrpFault(
        "ModifyRegistrationRequired",
        "the registration properties have changed; read the service description and call modifyRegistration",
      );
    }
    const lease = refreshed(registration, this.now());
    if (lease) await tryWrite(this.registrations.setLease(registration.handle, lease), this.log, call.request);
    return { owner: registration.handle, registration };
  }

  /** The registration that a context names, even if it is suspended or must be modified. */
  async findRegistration(call: Call, context: RegistrationContext | undefined): Promise<Registration> {
    if (!context?.registrationHandle) throw new WsrpFault("InvalidRegistration", "this call needs a registration");
    const found = await this.registrations.find(context.registrationHandle);
    if (
      !found ||
      isPurged(found, this.now(), this.settings.leases.suspendedSeconds) ||
      (found.account !== null && found.account !== call.account?.name) ||
      (found.application !== null && found.application !== call.application)
    ) {
      throw new WsrpFault("InvalidRegistration", "the registration is not known here, or has ended");
    }
    return found;
  }
}

// Whose call this is. Clones, sessions and exports are found only through the owner that is decided here.
import { traceOf } from "../../src/observe/trace.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { RegistrationContext } from "../../src/protocol/types.js";
import type { Call } from "../call.js";
import { isPurged, isSuspended, refreshed } from "../state/lease.js";
import type { Registration } from "../state/registrations.js";

export interface Caller {
  owner: string;
  registration: Registration | undefined;
}

/** For a write that the answer does not depend on: a full disk should not stop what needs only to read. */
export async function tryWrite(call: Call, write: Promise<unknown>): Promise<void> {
  try {
    await write;
  } catch (err) {
    call.parts.host.log.warn({ requestId: traceOf(call.request).requestId, err }, "could not update the store");
  }
}

/** The registration that a context names, even if it is suspended or must be modified. */
export async function findRegistration(call: Call, context: RegistrationContext | undefined): Promise<Registration> {
  const { registrations, settings, now } = call.parts;
  if (!context?.registrationHandle) throw new WsrpFault("InvalidRegistration", "this call needs a registration");
  const found = await registrations.find(context.registrationHandle);
  if (
    !found ||
    isPurged(found, now(), settings.leases.suspendedSeconds) ||
    (found.account !== null && found.account !== call.account?.name) ||
    (found.application !== null && found.application !== call.application)
  ) {
    throw new WsrpFault("InvalidRegistration", "the registration is not known here, or has ended");
  }
  return found;
}

export function refuseIfSuspended(registration: Registration, now: number): void {
  if (!isSuspended(registration, now)) return;
  throw new WsrpFault(
    "ResourceSuspended",
    "the registration's lease has run out; renew it with setRegistrationLifetime",
  );
}

/** The caller of an ordinary operation. This counts as a use of its registration. */
export async function findCaller(call: Call, context: RegistrationContext | undefined): Promise<Caller> {
  const { registrations, settings, policy, now } = call.parts;
  if (!context?.registrationHandle && settings.registration.mode === "open") {
    return { owner: call.account ? `account:${call.account.name}` : "unregistered", registration: undefined };
  }
  const registration = await findRegistration(call, context);
  refuseIfSuspended(registration, now());
  if (registration.asked !== null && registration.asked !== policy.asked) {
    throw new WsrpFault(
      "ModifyRegistrationRequired",
      "the registration properties have changed; read the service description and call modifyRegistration",
    );
  }
  const lease = refreshed(registration, now());
  if (lease) await tryWrite(call, registrations.setLease(registration.handle, lease));
  return { owner: registration.handle, registration };
}

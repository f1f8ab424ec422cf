import { WsrpFault } from "../../src/protocol/faults.js";
import type { RegistrationData } from "../../src/protocol/types.js";
import { findRegistration, refuseIfSuspended, tryWrite } from "../access/caller.js";
import type { Call, Handler } from "../call.js";
import { grantLease, toLifetime } from "../state/lease.js";
import type { ConsumerData } from "../state/registrations.js";
import { BATCH_ROWS } from "../state/storage.js";

function toConsumerData(given: RegistrationData, properties: Record<string, string>): ConsumerData {
  const { consumerName, consumerAgent, methodGetSupported, consumerModes = [], consumerWindowStates = [] } = given;
  return {
    consumerName,
    consumerAgent,
    methodGetSupported,
    modes: consumerModes,
    windowStates: consumerWindowStates,
    properties,
  };
}

async function approvedData(call: Call, given: RegistrationData): Promise<ConsumerData> {
  const { policy } = call.parts;
  const properties = policy.read(given.registrationProperties);
  await policy.approve({
    consumerName: given.consumerName,
    account: call.account?.name,
    properties: { ...properties },
  });
  return toConsumerData(given, properties);
}

/** A name is not an identity: two consumers that register under one name get a registration each. */
export const register: Handler<"register"> = async (request, call) => {
  const { registrations, settings, policy, now } = call.parts;
  if (settings.registration.mode === "out-of-band") {
    throw new WsrpFault("OperationNotSupported", "ask this producer's operator for a registration handle");
  }
  const registration = await registrations.admit({
    data: await approvedData(call, request.registrationData),
    application: call.application ?? null,
    account: call.account?.name ?? null,
    asked: policy.asked,
    ...grantLease(request.lifetime, now(), settings.leases.registrationSeconds),
  });
  return { registrationHandle: registration.handle, scheduledDestruction: toLifetime(registration, now()) };
};

export const modifyRegistration: Handler<"modifyRegistration"> = async (
  { registrationContext, registrationData },
  call,
) => {
  const { registrations, policy, now } = call.parts;
  const registration = await findRegistration(call, registrationContext);
  refuseIfSuspended(registration, now());
  if (registration.asked === null) {
    // The name and properties that the operator gave are not the consumer's to change.
    const { consumerName, properties } = registration.data;
    await registrations.modify(
      registration.handle,
      toConsumerData({ ...registrationData, consumerName }, properties),
      null,
    );
  } else await registrations.modify(registration.handle, await approvedData(call, registrationData), policy.asked);
  return { scheduledDestruction: toLifetime(registration, now()) };
};

export const deregister: Handler<"deregister"> = async (request, call) => {
  const { registrations, sweeper } = call.parts;
  const { handle } = await findRegistration(call, request.registrationContext);
  await registrations.end([handle]);
  await tryWrite(call, sweeper.clear(handle, BATCH_ROWS)); // The sweeps take the rest.
  return {};
};

import type { Log } from "../../src/observe/log.js";
import { WsrpFault } from "../../src/protocol/faults.js";
import type { RegistrationData } from "../../src/protocol/types.js";
import { refuseIfSuspended, type Callers } from "../access/callers.js";
import type { RegistrationPolicy } from "../access/registration-policy.js";
import type { Call, Handlers } from "../call.js";
import type { ProducerSettings } from "../settings.js";
import { grantLease, toLifetime } from "../state/lease.js";
import type { ConsumerData, Registrations } from "../state/registrations.js";
import { BATCH_ROWS } from "../state/storage.js";
import type { Sweeper } from "../state/sweeper.js";
import { tryWrite } from "../state/try-write.js";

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

export function registrationOperations(
  callers: Callers,
  registrations: Registrations,
  policy: RegistrationPolicy,
  sweeper: Sweeper,
  settings: Pick<ProducerSettings, "registration" | "leases">,
  now: () => number,
  log: Log,
): Handlers<"register" | "modifyRegistration" | "deregister"> {
  async function approvedData(call: Call, given: RegistrationData): Promise<ConsumerData> {
    const properties = policy.read(given.registrationProperties);
    await policy.approve({
      consumerName: given.consumerName,
      account: call.account?.name,
      properties: { ...properties },
    });
    return toConsumerData(given, properties);
  }

  return {
    /** A name is not an identity: two consumers that register under one name get a registration each. */
    async register(request, call) {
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
    },

    async modifyRegistration({ registrationContext, registrationData }, call) {
      const registration = await callers.findRegistration(call, registrationContext);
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
    },

    async deregister(request, call) {
      const { handle } = await callers.findRegistration(call, request.registrationContext);
      await registrations.end([handle]);
      await tryWrite(sweeper.clear(handle, BATCH_ROWS), log, call.request); // The sweeps take the rest.
      return {};
    },
  };
}

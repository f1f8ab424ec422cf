import { UserError } from "../src/user-error.js";
import type { ProducerSettings } from "./settings.js";
import { ENDLESS } from "./state/lease.js";
import type { Registrations } from "./state/registrations.js";

/**
 * A registration that the operator makes for a consumer.
 *
 * @example
 * const intranet: NewRegistration = { name: "Intranet", application: "hr", properties: { site: "Leeds" } };
 */
export interface NewRegistration {
  /** The consumer's name, for the operator's own list. */
  name: string;
  /** Makes the handle good only at this application's own service. By default it is good at all. */
  application?: string;
  /** Makes the handle good only for this one of `authentication.consumers`. By default it is good for any. */
  account?: string;
  /** Portlets read these from their portal context. The default is none. */
  properties?: Record<string, string>;
}

/** Resolves to the handle. Neither the cap on registrations nor the questions put to consumers apply. */
export async function registerOutOfBand(
  registrations: Registrations,
  settings: ProducerSettings,
  { name, application, account, properties = {} }: NewRegistration,
): Promise<string> {
  if (!name.trim()) throw new UserError("a registration needs a name");
  if (account !== undefined && !settings.authentication.consumers.some((consumer) => consumer.name === account)) {
    throw new UserError(`the settings have no "${account}" under authentication.consumers`);
  }
  const { handle } = await registrations.create({
    data: { consumerName: name, consumerAgent: "", methodGetSupported: false, modes: [], windowStates: [], properties },
    application: application ?? null,
    account: account ?? null,
    asked: null,
    ...ENDLESS,
  });
  return handle;
}

// What we tell a producer when we register, and the forms in which its answer is kept and sent back.
import { randomBytes } from "node:crypto";
import { packageVersion } from "../../../src/package-files.js";
import { durationToSeconds, secondsToDuration } from "../../../src/protocol/schema/duration.js";
import type {
  ItemDescription,
  Lifetime,
  PropertyDescription,
  RegistrationContext,
  RegistrationData,
  ServiceDescription,
} from "../../../src/protocol/types.js";
import { splitQName } from "../../../src/protocol/xml/qname.js";
import type { StoredRegistration } from "./registration-storage.js";
import { digestOf } from "./sessions.js";
import type { RemoteProducerSettings } from "./settings.js";

/** What we say of ourselves in a registration. */
export interface ConsumerData {
  consumerName: string;
  properties: Record<string, string>;
}

/** GateIn refuses a name that it already knows, so each registration gets one of its own unless the settings give one. */
export const uniqueConsumerName = (prefix: string): string =>
  `${prefix.replace(/[^\w-]+/g, "-").slice(0, 50)}-${randomBytes(4).toString("hex")}`;

/** The data for a registration that exists. It keeps its name unless the settings give another. */
export function consumerDataFor(
  { consumerName, properties }: RemoteProducerSettings["registration"],
  registration?: StoredRegistration,
): ConsumerData {
  return { consumerName: consumerName ?? registration?.consumerName ?? "wsrp-portal", properties };
}

export const askedProperties = (description: ServiceDescription | undefined): PropertyDescription[] =>
  description?.registrationPropertyDescription?.propertyDescriptions ?? [];

const answers = (key: string, { name }: PropertyDescription): boolean => key === name || key === splitQName(name).local;

/** The names of the properties that the producer asks for and the settings do not give. */
export function missingProperties(properties: ConsumerData["properties"], asked: PropertyDescription[]): string[] {
  const keys = Object.keys(properties);
  return asked.filter((one) => !keys.some((key) => answers(key, one))).map(({ name }) => splitQName(name).local);
}

const namesOf = (items: ItemDescription[] = []): string[] => items.map(({ itemName }) => itemName);

/** A portlet may use only the custom modes that were announced, so those that the producer describes are. */
export function registrationData(
  { consumerName, properties }: ConsumerData,
  description: ServiceDescription | undefined,
): RegistrationData {
  const asked = askedProperties(description);
  const modes = [
    "wsrp:view",
    "wsrp:edit",
    "wsrp:help",
    "wsrp:preview",
    ...namesOf(description?.customModeDescriptions),
  ];
  return {
    consumerName,
    consumerAgent: `wsrp-portal.${packageVersion}`,
    methodGetSupported: true,
    consumerModes: [...new Set(modes)],
    consumerWindowStates: ["wsrp:normal", "wsrp:minimized", "wsrp:maximized", "wsrp:solo"],
    consumerUserScopes: ["wsrp:perUser", "wsrp:forAll"],
    registrationProperties: Object.entries(properties).map(([key, stringValue]) => {
      const described = asked.find((one) => answers(key, one));
      // GateIn needs the language, and 1.0 producers often do.
      return { name: described?.name ?? key, lang: "en", stringValue };
    }),
  };
}

export const dataDigestOf = ({ consumerName, properties }: ConsumerData): string =>
  digestOf([consumerName, Object.entries(properties).sort()]);

export function contextOf({ handle, state }: StoredRegistration): RegistrationContext {
  return { registrationHandle: handle, registrationState: state ? Buffer.from(state, "base64") : undefined };
}

export function lifetimeOf(milliseconds: number): Lifetime {
  const now = Date.now();
  const refreshDuration = secondsToDuration(milliseconds / 1000);
  return { currentTime: new Date(now), terminationTime: new Date(now + milliseconds), refreshDuration };
}

/** A lifetime by our own clock: the producer's may differ, which is why it sends its current time. */
export function leaseOf(lifetime: Lifetime | undefined): StoredRegistration["lease"] {
  const from = Date.now();
  if (lifetime?.terminationTime)
    return { from, until: from + +lifetime.terminationTime - +(lifetime.currentTime ?? from) };
  const seconds = lifetime?.refreshDuration && durationToSeconds(lifetime.refreshDuration);
  return seconds ? { from, until: from + seconds * 1000 } : undefined;
}

/** A lease is renewed when half of it has passed. */
export const renewalTime = ({ lease }: StoredRegistration): number =>
  lease ? (lease.from + lease.until) / 2 : Infinity;

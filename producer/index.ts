// The entry point `wsrp-portal/producer`.
export type { AlgorithmSuite } from "../src/ws-security/algorithms.js";
export type { KeyPairOptions } from "../src/ws-security/options.js";
export type { SecurityProfile } from "../src/ws-security/profiles.js";
export type {
  AuthenticationOptions,
  ConsumerAccountOptions,
  EndUser,
  PasswordCheck,
  UserIdentifier,
} from "./access/options.js";
export { createProducer, type Producer } from "./create-producer.js";
export type { ProducerLimitOptions } from "./limit-options.js";
export type {
  LeaseOptions,
  PortletOptions,
  ProducerOptions,
  RegistrationCheck,
  RegistrationOptions,
  RegistrationPropertyOptions,
  SessionOptions,
} from "./options.js";
export type { NewRegistration } from "./out-of-band.js";

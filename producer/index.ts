// The entry point `wsrp-portal/producer`.
export { createProducer, type Producer } from "./create-producer.js";
export type { ProducerLimitOptions } from "./limit-options.js";
export type {
  AuthenticationOptions,
  ConsumerAccountOptions,
  LeaseOptions,
  PortletOptions,
  ProducerOptions,
  RegistrationCheck,
  RegistrationOptions,
  RegistrationPropertyOptions,
  SessionOptions,
} from "./options.js";
export type { NewRegistration } from "./out-of-band.js";

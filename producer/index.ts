// The entry point `wsrp-portal/producer`.
export { createProducer, type Producer, type ProducerOptions } from "./create-producer.js";
export type { NewRegistration } from "./out-of-band.js";
export type { RegistrationCheck } from "./settings.js";

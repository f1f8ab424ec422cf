// The registered producers, and what each is told of a user.
export { byProducer, Producers, type ProducerEntry } from "./producers.js";
export { registrationStorageFor } from "./registration-store.js";
export { userContextOf, userKeyOf } from "./user-context.js";

// What the page layer and the portal use. None of it is public.
export { adviceFor, describeFailure } from "../advice.js";
export { failureOf } from "../call-error.js";
export type { StreamReply } from "../http/stream.js";
export { proposalFor, type Proposal } from "../security/proposal.js";
export type { Connection } from "./connection.js";
export { Conversation, type ConversationData } from "./conversation.js";
export {
  memoryRegistrationStorage,
  type RegistrationStorage,
  type StoredRegistration,
} from "./registration-storage.js";
export { liferayExtensions } from "./liferay.js";
export type { ProducerConnectionOptions } from "./options.js";
export { RemoteProducer, type ResourceFetchOptions } from "./remote-producer.js";
export { remoteProducerSettings } from "./settings.js";
export { SetupError, type Problem } from "./setup-error.js";
export type { TraceEntry } from "./soap-trace.js";
export type { Statistics } from "./statistics.js";
export type { ProducerStatus } from "./status.js";
export type { RemoteCallOptions, WindowCallOptions } from "./window-calls.js";

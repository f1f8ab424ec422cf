// Each visitor's cookies and session ids with each producer.
export { Conversations } from "./conversations.js";
export { OpenConversations } from "./open-conversations.js";

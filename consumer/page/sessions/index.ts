// Each visitor's cookies and session ids with each producer.
export { Conversations, type ConversationRow } from "./conversations.js";
export { OpenConversations } from "./open-conversations.js";

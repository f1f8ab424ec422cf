import { channel } from "node:diagnostics_channel";

const written = channel("wsrp-portal:message-written");

/** Shows a message to whoever subscribes. This is how the tests validate every message that any of them causes. */
export function announce(xml: string): string {
  if (written.hasSubscribers) written.publish(xml);
  return xml;
}

export function announceBytes(message: Buffer): Buffer {
  if (written.hasSubscribers) written.publish(message.toString());
  return message;
}

import type { UserContext } from "../../../src/protocol/types.js";
import type { Connection } from "./connection.js";
import type { Conversation } from "./conversation.js";
import type { RemoteCallOptions } from "./window-calls.js";

export interface ReleaseOptions extends RemoteCallOptions {
  userContext?: UserContext;
}

/** Starts one releaseSessions call for each cookie group in which the visitor has sessions. */
export function releaseSessions(
  connection: Connection,
  conversation: Conversation,
  options: ReleaseOptions,
): Promise<unknown>[] {
  const { userContext, ...sending } = options;
  conversation.belongTo(connection.registrationId);
  const idsByGroup = new Map<string, Set<string>>();
  for (const { id, group } of conversation.sessions.values()) {
    if (id) idsByGroup.set(group, (idsByGroup.get(group) ?? new Set<string>()).add(id));
  }
  return [...idsByGroup].map(async ([group, ids]) => {
    const request = { registrationContext: connection.registrationContext, sessionIDs: [...ids], userContext };
    return connection.channel.send("releaseSessions", request, { ...sending, cookies: conversation.group(group).jar });
  });
}

// A producer that stopped after the last page was shown would look well until the next, so screens knock at its door.
import { messageOf } from "../../../../src/user-error.js";
import { adviceFor, failureOf, type Problem, type RemoteProducer } from "../../../client/remote/index.js";

const WAIT_MS = 1500;

/** Why no connection can be made to its markup port. Any HTTP answer will do, and slowness proves nothing. */
export async function whyUnreachable(client: RemoteProducer): Promise<Problem | undefined> {
  const { state, endpoints } = client.status();
  if (state !== "ready" || !endpoints.Markup) return undefined;
  try {
    (await client.fetchResource(new URL(endpoints.Markup), { method: "HEAD", timeoutMs: WAIT_MS })).body.resume();
    return undefined;
  } catch (error) {
    if (!/^(unreachable|tls)$/.test(failureOf(error))) return undefined;
    return { step: "calls", message: messageOf(error), advice: adviceFor(error) };
  }
}

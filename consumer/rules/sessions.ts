import type { Findings } from "./findings.js";
import { digestOfKey, Memory } from "./memory.js";
import { windowKeyOf, type SeenCall } from "./seen-call.js";

interface Session {
  digest: string;
  givenAt: number;
  endsAt: number;
}

/** Whether the consumer sends back the session ids that it is given. */
export class SessionRules {
  readonly #byWindow = new Memory<Session>();
  readonly #released = new Memory<boolean>();
  readonly #everReturned = new Memory<boolean>();

  constructor(private readonly findings: Findings) {}

  check(call: SeenCall): void {
    const { operation, request, response, startedAt, answeredAt } = call;
    for (const id of request.sessionIDs ?? []) this.#released.set(digestOfKey(id), true);
    if (!request.runtimeContext) return;
    const key = windowKeyOf(call);
    const known = this.#byWindow.get(key);
    const isLive = known && known.givenAt < startedAt && startedAt < known.endsAt && !this.#released.get(known.digest);
    // A new visitor has no session either, so only a consumer that never sends one with this operation counts.
    if (request.runtimeContext.sessionParams?.sessionID) this.#everReturned.set(operation, true);
    else if (isLive && !this.#everReturned.get(operation)) {
      this.findings.warning(
        "session-not-returned",
        `the producer gave a window a session id, and the window's next ${operation} came without it`,
        "Nothing, if that was another visitor. Have the consumer send the last sessionID in runtimeContext, or the portlet starts a new session each time.",
      );
    }
    if (call.fault) this.#byWindow.delete(key);
    const { sessionID, expires = -1 } = (response?.updateResponse ?? response)?.sessionContext ?? {};
    if (!sessionID) return;
    const endsAt = expires < 0 ? Infinity : answeredAt + expires * 1000;
    this.#byWindow.set(key, { digest: digestOfKey(sessionID), givenAt: answeredAt, endsAt });
  }
}

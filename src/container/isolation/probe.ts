// Asks a stalled thread what it is running. The inspector interrupts a loop to evaluate an expression, and costs
// nothing until it is connected.
import { setTimeout as sleep } from "node:timers/promises";
import type { Culprit } from "../application/running-code.js";
import { lastCalled } from "./pulse.js";

/** The key of the global function that a watched thread answers with. */
export const PROBE = "wsrp-portal.probe";
/** A thread that waits in native code, as in `execSync`, cannot be interrupted. */
const PATIENCE_MS = 1000;

export type Finding = Culprit & { debugging?: boolean };
type Evaluated = { result?: { value?: Finding } };

const QUESTION = { expression: `globalThis[Symbol.for("${PROBE}")]()`, returnByValue: true };

async function ask(
  pulse: SharedArrayBuffer,
  send: (session: import("node:inspector").Session, answer: (reply: Evaluated | undefined) => void) => void,
): Promise<Finding> {
  let found: Finding | undefined;
  try {
    const session = new (await import("node:inspector")).Session();
    const answered = new Promise<Evaluated | undefined>((answer) => send(session, answer));
    found = (await Promise.race([answered, sleep(PATIENCE_MS, undefined)]).finally(() => session.disconnect()))?.result
      ?.value;
  } catch {
    // Node can be built without the inspector. The portlet that was called last is then the best guess.
  }
  return found ?? { lastCalled: lastCalled(pulse) };
}

export function probeMainThread(pulse: SharedArrayBuffer): Promise<Finding> {
  return ask(pulse, (session, answer) => {
    session.connectToMainThread();
    session.post("Runtime.evaluate", QUESTION, (_error, reply) => answer(reply));
  });
}

export function probeWorker(pulse: SharedArrayBuffer, threadId: number): Promise<Finding> {
  return ask(pulse, (session, answer) => {
    session.connect();
    session.on("NodeWorker.attachedToWorker", ({ params: { sessionId, workerInfo } }) => {
      if (!new RegExp(`^\\[?worker ${threadId}\\b`, "i").test(workerInfo.title)) return;
      const message = JSON.stringify({ id: 1, method: "Runtime.evaluate", params: QUESTION });
      setImmediate(() => session.post("NodeWorker.sendMessageToWorker", { sessionId, message }));
    });
    session.on("NodeWorker.receivedMessageFromWorker", ({ params }) =>
      answer((JSON.parse(params.message) as { result?: Evaluated }).result),
    );
    session.post("NodeWorker.enable", { waitForDebuggerOnStart: false });
  });
}

/** Such as ` in the portlet shop.Cart at WEB-INF/classes/Cart.ts:7`. */
export function placeOf({ portlet, application, at, lastCalled }: Culprit): string {
  if (portlet ?? application) return ` in ${portlet ? `the portlet ${portlet}` : application}${at ? ` at ${at}` : ""}`;
  return lastCalled ? `; the portlet that was called last is ${lastCalled}` : "";
}

// Operations on many portlets, which report each failure inside a successful response.
import { WsrpFault } from "../../src/protocol/faults.js";
import type { ErrorCode, FailedPortlets, LocalizedString } from "../../src/protocol/types.js";
import { ErrorCodes } from "../../src/protocol/v2/management.js";
import { expectedFault } from "../faults.js";
import type { ProducerLimits } from "../limits.js";

export type BatchLimits = Pick<ProducerLimits, "batchSize">;

export interface Failure {
  errorCode: ErrorCode;
  reason: LocalizedString;
}

export function checkBatch({ batchSize }: BatchLimits, items: readonly unknown[]): void {
  if (items.length <= batchSize) return;
  throw new WsrpFault("OperationFailed", `the call names ${items.length} items, and the limit is ${batchSize}`);
}

export function toFailure({ fault, message }: WsrpFault): Failure {
  const errorCode = ErrorCodes.values.includes(fault) ? (fault as ErrorCode) : "OperationFailed";
  return { errorCode, reason: { value: message, lang: "en" } };
}

/** Does `work` for each item in turn. An error that is not the item's own, such as a lost database, ends the call. */
export async function forEachItem<Item, Result>(
  limits: BatchLimits,
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<{ done: Result[]; failed: { item: Item; failure: Failure }[] }> {
  checkBatch(limits, items);
  const done: Result[] = [];
  const failed: { item: Item; failure: Failure }[] = [];
  for (const item of items) {
    try {
      done.push(await work(item));
    } catch (error) {
      const fault = expectedFault(error);
      if (!fault) throw error;
      failed.push({ item, failure: toFailure(fault) });
    }
  }
  return { done, failed };
}

export async function forEachPortlet<Result>(
  limits: BatchLimits,
  portlets: readonly { portletHandle: string }[],
  work: (handle: string) => Promise<Result>,
): Promise<{ done: Result[]; failedPortlets: FailedPortlets[] }> {
  const { done, failed } = await forEachItem(limits, portlets, ({ portletHandle }) => work(portletHandle));
  return {
    done,
    failedPortlets: failed.map(({ item, failure }) => ({ ...failure, portletHandles: [item.portletHandle] })),
  };
}

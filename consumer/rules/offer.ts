import type { PortletDescription, ServiceDescription } from "../../src/protocol/types.js";
import { flatCopy } from "../../src/text/flat-copy.js";
import { Memory } from "./memory.js";
import type { AnyRequest, AnyResponse } from "./seen-call.js";

/** What the producer has said that it offers, and which of its clones come from which portlet. */
export class Offer {
  /** The last description. Absent if the consumer has not asked for one. */
  description: ServiceDescription | undefined;
  readonly #origins = new Memory<string>();

  /** The offered portlet that a handle stands for. */
  portlet(handle: string | undefined): PortletDescription | undefined {
    const offered = handle === undefined ? undefined : (this.#origins.get(handle) ?? handle);
    return this.description?.offeredPortlets?.find(({ portletHandle }) => portletHandle === offered);
  }

  /** The handle that a clone was first made from. */
  originOf(handle: string): string | undefined {
    return this.#origins.get(handle);
  }

  describe(description: ServiceDescription): void {
    // A consumer may ask again without its registration, and is then told of no portlets.
    if (description.offeredPortlets || !this.description) this.description = description;
  }

  noteClone(request: AnyRequest, response: AnyResponse | undefined): void {
    const asked = request.portletContext?.portletHandle;
    const given = (response?.updateResponse?.portletContext ?? response?.portletContext ?? response)?.portletHandle;
    if (asked === undefined || !given || given === asked) return;
    this.#origins.set(given, this.#origins.get(asked) ?? flatCopy(asked.slice(0, 255)));
  }
}

// Faults of particular consumers that we make up for only with them, since the remedy would be wrong for others.
import type { PortletDefinition } from "../src/container/definitions.js";
import type { ClientData } from "../src/protocol/types.js";
import type { ConsumerData } from "./state/registrations.js";

export interface Quirks {
  /** It names the offered portlet in an action even after it was given a clone. The session then remembers the clone. */
  forgetsClones?: true;
  /** It takes a resource's length in characters for its `Content-Length`, which cuts off text that is not ASCII. */
  countsCharacters?: true;
  /** Where a link has no state, it sends that of the link before. */
  keepsLastState?: true;
  /** It fails on markup that leaves out `useCachedItem` or `requiresRewriting`. */
  needsFlags?: true;
  /** It can use only handles of the form `application/portlet`, and sends them with `/window` added. */
  slashedHandles?: true;
}

const NONE: Quirks = {};
const LIFERAY: Quirks = { forgetsClones: true, countsCharacters: true };
/** eXo Portal 2, with a consumer of its own. Later versions use GateIn's. */
const EXO: Quirks = { forgetsClones: true, keepsLastState: true, needsFlags: true, slashedHandles: true };

/** Liferay need not register, but has its own extensions in every request. */
export const LIFERAY_EXTENSION = "{http://www.liferay.com/wsrp}";

export function quirksOf(consumer: ConsumerData | undefined, client?: ClientData): Quirks {
  if (client?.extensions?.some(({ name }) => name.startsWith(LIFERAY_EXTENSION))) return LIFERAY;
  if (!consumer) return NONE;
  if (/^liferay/i.test(consumer.consumerAgent)) return LIFERAY;
  return consumer.consumerAgent.startsWith("exoplatform.") ? EXO : NONE;
}

/** The handle under which a portlet is offered to a consumer. */
export function offeredHandle(portlet: PortletDefinition, quirks: Quirks): string {
  return quirks.slashedHandles ? `${portlet.application}/${portlet.name}` : portlet.handle;
}

/** Our handle for the one that a consumer sent. */
export function ownHandle(sent: string, quirks: Quirks): string {
  return quirks.slashedHandles ? sent.replace(/^([^/]+)\/([^/]+)(\/.*)?$/s, "$1.$2") : sent;
}

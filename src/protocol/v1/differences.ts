// What differs between the versions, beyond fields that one of them lacks. Each rule gives only the fields that differ.
import type { Complex } from "../schema/table.js";
import * as description from "../v2/description.js";
import * as management from "../v2/management.js";
import * as markup from "../v2/markup.js";
import * as v1 from "./types.js";

/** Returning `undefined` leaves the whole value out. */
export type Patch = (value: never) => object | undefined;

export interface Difference {
  old: Complex;
  current: Complex;
  up?: Patch;
  down?: Patch;
}

function differ<Old, Current>(
  old: Complex<Old>,
  current: Complex<Current>,
  patches: { up?: (value: Old) => Partial<Current>; down?: (value: Current) => Partial<Old> | undefined },
): Difference {
  return { old, current, ...patches };
}

const navigation = {
  up: ({ navigationalState: opaqueValue }: { navigationalState?: string }) => ({
    navigationalContext: opaqueValue === undefined ? undefined : { opaqueValue },
  }),
  down: (value: { navigationalContext?: { opaqueValue?: string } }) => ({
    navigationalState: value.navigationalContext?.opaqueValue,
  }),
};

export const differences: Difference[] = [
  differ(v1.MarkupParams, markup.MarkupParams, navigation),
  differ(v1.UpdateResponse, markup.UpdateResponse, navigation),
  differ(v1.NamedString, markup.NamedString, { down: ({ value }) => ({ value: value ?? "" }) }),
  differ(v1.SessionContext, markup.SessionContext, {
    down: ({ sessionID, expires }) => (sessionID === undefined ? undefined : { expires: expires ?? -1 }),
  }),
  differ(v1.ItemDescription, description.ItemDescription, {
    down: (item) => ({ description: item.description ?? item.displayName ?? { value: item.itemName, lang: "und" } }),
  }),
  // The key and the prefix are optional in 1.0. Inside, the empty string stands for one that was left out.
  differ(v1.RuntimeContext, markup.RuntimeContext, {
    up: ({ portletInstanceKey = "", namespacePrefix = "", sessionID }) => ({
      portletInstanceKey,
      namespacePrefix,
      sessionParams: sessionID === undefined ? undefined : { sessionID },
    }),
    down: (context) => ({
      portletInstanceKey: context.portletInstanceKey || undefined,
      namespacePrefix: context.namespacePrefix || undefined,
      sessionID: context.sessionParams?.sessionID,
    }),
  }),
  differ(v1.MarkupContext, markup.MarkupContext, {
    up: (context) => ({
      useCachedItem: context.useCachedMarkup,
      itemString: context.markupString,
      itemBinary: context.markupBinary,
      requiresRewriting: context.requiresUrlRewriting,
    }),
    down: (context) => ({
      useCachedMarkup: context.useCachedItem,
      markupString: context.itemString,
      markupBinary: context.itemBinary,
      requiresUrlRewriting: context.requiresRewriting,
    }),
  }),
  differ(v1.DestroyPortletsResponse, management.DestroyPortletsResponse, {
    up: ({ destroyFailed }) => ({
      failedPortlets: destroyFailed?.map(({ portletHandle, reason }) => ({
        errorCode: "OperationFailed",
        reason: { value: reason, lang: "und" },
        portletHandles: [portletHandle],
      })),
    }),
    down: ({ failedPortlets }) => ({
      destroyFailed: failedPortlets?.flatMap(({ portletHandles, reason, errorCode }) =>
        portletHandles.map((portletHandle) => ({ portletHandle, reason: reason?.value ?? errorCode })),
      ),
    }),
  }),
];

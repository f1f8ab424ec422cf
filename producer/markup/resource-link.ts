// What a resource URL carries, written so that it survives Liferay. When a link has a `wsrp-resourceCacheability`,
// Liferay sends that value as the `resourceState`, and the real state is lost. So the default level is left unsaid, and
// at the other levels the resource id carries a copy of the state.
import type { Cacheability, ParameterMap } from "../../src/container/invocation.js";
import { decodeParameters, decodeResourceId, encodeParameters, encodeResourceId } from "./parameters.js";

export interface ResourceLink {
  resourceId: string | undefined;
  parameters: ParameterMap;
  cacheability: Cacheability;
}

interface Fields {
  resourceID: string;
  resourceState?: string;
  resourceCacheability?: string;
}

/** A state, then the id. */
const WITH_STATE = /^~([pj][\w-]*)~(.+)$/s;
const LEVEL = /^(full|portlet|page)$/;

export function writeResourceLink({ resourceId, parameters, cacheability }: ResourceLink): Fields {
  const id = encodeResourceId(resourceId);
  const resourceState = encodeParameters(parameters);
  const resourceCacheability = cacheability === "page" ? undefined : cacheability;
  // An id that only looks as if it held a state is given one, so that it is read back whole.
  const withState = (resourceCacheability && resourceState) || WITH_STATE.test(id);
  return { resourceID: withState ? `~${resourceState || "p"}~${id}` : id, resourceState, resourceCacheability };
}

export function readResourceLink({ resourceID, resourceState = "", resourceCacheability }: Fields): ResourceLink {
  const [, copy, id = resourceID] = WITH_STATE.exec(resourceID) ?? [];
  const misplacedLevel = LEVEL.exec(resourceState)?.[0];
  // Also reads `wsrp:full`, and Java's `cacheLevelFull`.
  const level = /(full|portlet)$/.exec((misplacedLevel ?? resourceCacheability ?? "").toLowerCase())?.[0];
  return {
    resourceId: decodeResourceId(id),
    parameters: decodeParameters(copy ?? resourceState),
    cacheability: (level as Cacheability | undefined) ?? "page",
  };
}

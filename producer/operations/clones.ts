import { findCaller } from "../access/caller.js";
import { contextOf, findClone, findPortlet } from "../access/portlets.js";
import type { Handler } from "../call.js";
import { forEachPortlet } from "../management/batch.js";
import { createClones, gatherSources, sourceOf } from "../management/sources.js";

export const clonePortlet: Handler<"clonePortlet"> = async (request, call) => {
  const caller = await findCaller(call, request.registrationContext);
  const portlet = await findPortlet(call, caller, request.portletContext.portletHandle);
  const [clone] = await createClones(call, caller, [sourceOf(portlet)], request.lifetime);
  return contextOf(clone!, call.parts.now());
};

export const destroyPortlets: Handler<"destroyPortlets"> = async (request, call) => {
  const caller = await findCaller(call, request.registrationContext);
  const portlets = request.portletHandles.map((portletHandle) => ({ portletHandle }));
  const { done, failedPortlets } = await forEachPortlet(
    call,
    portlets,
    async (handle) => (await findClone(call, caller, handle)).handle,
  );
  await call.parts.clones.destroy(caller.owner, done);
  return { failedPortlets };
};

/** Copying to another registration takes the handles of both, and so the consent of both. */
export const copyPortlets: Handler<"copyPortlets"> = async (request, call) => {
  const from = await findCaller(call, request.fromRegistrationContext);
  const to = request.toRegistrationContext?.registrationHandle
    ? await findCaller(call, request.toRegistrationContext)
    : from;
  const { done, failedPortlets } = await gatherSources(call, from, request.fromPortletContexts);
  const copies = await createClones(call, to, done, request.lifetime);
  const copiedPortlets = copies.map((copy, i) => ({
    fromPortletHandle: done[i]!.handle,
    newPortletContext: contextOf(copy, call.parts.now()),
  }));
  return { copiedPortlets, failedPortlets };
};

import type { Callers } from "../access/callers.js";
import type { Portlets } from "../access/portlets.js";
import type { Handlers } from "../call.js";
import { forEachPortlet, type BatchLimits } from "../management/batch.js";
import type { LeasedClones } from "../management/leased-clones.js";
import { sourceOf, type Sources } from "../management/sources.js";

export function cloneOperations(
  callers: Callers,
  portlets: Portlets,
  sources: Sources,
  clones: LeasedClones,
  limits: BatchLimits,
): Handlers<"clonePortlet" | "destroyPortlets" | "copyPortlets"> {
  return {
    async clonePortlet(request, call) {
      const caller = await callers.find(call, request.registrationContext);
      const portlet = await portlets.find(call, caller, request.portletContext.portletHandle);
      const [clone] = await clones.create(caller, [sourceOf(portlet)], request.lifetime);
      return clones.contextOf(clone!);
    },

    async destroyPortlets(request, call) {
      const caller = await callers.find(call, request.registrationContext);
      const contexts = request.portletHandles.map((portletHandle) => ({ portletHandle }));
      const { done, failedPortlets } = await forEachPortlet(
        limits,
        contexts,
        async (handle) => (await portlets.findClone(call, caller, handle)).handle,
      );
      await clones.destroy(caller, done);
      return { failedPortlets };
    },

    /** Copying to another registration takes the handles of both, and so the consent of both. */
    async copyPortlets(request, call) {
      const from = await callers.find(call, request.fromRegistrationContext);
      const to = request.toRegistrationContext?.registrationHandle
        ? await callers.find(call, request.toRegistrationContext)
        : from;
      const { done, failedPortlets } = await sources.gather(call, from, request.fromPortletContexts);
      const copies = await clones.create(to, done, request.lifetime);
      const copiedPortlets = copies.map((copy, i) => ({
        fromPortletHandle: done[i]!.handle,
        newPortletContext: clones.contextOf(copy),
      }));
      return { copiedPortlets, failedPortlets };
    },
  };
}

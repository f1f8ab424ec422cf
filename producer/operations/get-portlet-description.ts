import { findCaller } from "../access/caller.js";
import { findPortlet } from "../access/portlets.js";
import type { Handler } from "../call.js";
import { describePortlet } from "../description/portlet.js";
import { Texts } from "../description/texts.js";

export const getPortletDescription: Handler<"getPortletDescription"> = async (request, call) => {
  const { portletHandle } = request.portletContext;
  const caller = await findCaller(call, request.registrationContext);
  const { definition } = await findPortlet(call, caller, portletHandle);
  const texts = new Texts(request.desiredLocales);
  const portletDescription = { ...describePortlet(call, caller, definition, texts), portletHandle };
  return { portletDescription, resourceList: texts.resourceList };
};

import type { Container } from "../../src/container/host.js";
import type { Callers } from "../access/callers.js";
import type { Portlets } from "../access/portlets.js";
import type { Handler } from "../call.js";
import { describePortlet, type DescriptionSettings } from "../description/portlet.js";
import { Texts } from "../description/texts.js";

export function getPortletDescription(
  callers: Callers,
  portlets: Portlets,
  container: Pick<Container, "catalog">,
  settings: DescriptionSettings,
): Handler<"getPortletDescription"> {
  return async (request, call) => {
    const { portletHandle } = request.portletContext;
    const caller = await callers.find(call, request.registrationContext);
    const { definition } = await portlets.find(call, caller, portletHandle);
    const texts = new Texts(request.desiredLocales);
    const portletDescription = {
      ...describePortlet(container.catalog, settings, definition, caller.registration?.data, texts),
      portletHandle,
    };
    return { portletDescription, resourceList: texts.resourceList };
  };
}

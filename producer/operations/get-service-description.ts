import type { ModelDescription } from "../../src/protocol/types.js";
import { findCaller } from "../access/caller.js";
import { isOffered } from "../access/portlets.js";
import type { Handler } from "../call.js";
import { describePortlet } from "../description/portlet.js";
import { Texts } from "../description/texts.js";
import { describeVocabulary } from "../description/vocabulary.js";
import { STRING_TYPE } from "../management/properties.js";
import type { ProducerSettings } from "../settings.js";

const SUPPORTED_OPTIONS = ["wsrp:events", "wsrp:leasing", "wsrp:copyPortlets", "wsrp:import", "wsrp:export"];

function describeProperties(
  { properties }: ProducerSettings["registration"],
  texts: Texts,
): ModelDescription | undefined {
  if (properties.length === 0) return undefined;
  const propertyDescriptions = properties.map(({ name, label = name, hint = "", required }) => ({
    name,
    type: STRING_TYPE,
    label: texts.of({ "": label }),
    hint: texts.of({ "": hint }),
    usage: required ? ["wsrp:required"] : [],
  }));
  return { propertyDescriptions };
}

export const getServiceDescription: Handler<"getServiceDescription"> = async (request, call) => {
  const { settings, container, limits } = call.parts;
  const requiresRegistration = settings.registration.mode !== "open";
  // A consumer that has yet to register learns only how to.
  const mustRegister = requiresRegistration && !request.registrationContext?.registrationHandle;
  const caller = mustRegister ? undefined : await findCaller(call, request.registrationContext);
  const { catalog } = container;
  const wanted = request.portletHandles && new Set(request.portletHandles);
  const portlets = [...catalog.portlets.values()].filter(
    (portlet) => caller && isOffered(call, portlet) && (wanted?.has(portlet.handle) ?? true),
  );
  const texts = new Texts(request.desiredLocales);
  return {
    requiresRegistration,
    offeredPortlets: portlets.map((portlet) => describePortlet(call, caller, portlet, texts)),
    ...describeVocabulary(catalog, portlets, caller?.registration?.data, texts),
    requiresInitCookie: settings.sessions.initCookie,
    registrationPropertyDescription: describeProperties(settings.registration, texts),
    supportedOptions: SUPPORTED_OPTIONS,
    exportDescription: { recommendedExportSize: limits.batchSize },
    resourceList: texts.resourceList,
  };
};

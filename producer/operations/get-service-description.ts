import type { Container } from "../../src/container/host.js";
import { STRING_TYPE } from "../../src/protocol/properties.js";
import type { ModelDescription } from "../../src/protocol/types.js";
import type { Callers } from "../access/callers.js";
import { isOffered } from "../access/portlets.js";
import type { Handler } from "../call.js";
import { describePortlet, type DescriptionSettings } from "../description/portlet.js";
import { Texts } from "../description/texts.js";
import { describeVocabulary } from "../description/vocabulary.js";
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

export function getServiceDescription(
  callers: Callers,
  container: Pick<Container, "catalog">,
  settings: DescriptionSettings & Pick<ProducerSettings, "registration" | "sessions" | "limits">,
): Handler<"getServiceDescription"> {
  return async (request, call) => {
    const requiresRegistration = settings.registration.mode !== "open";
    // A consumer that has yet to register learns only how to.
    const mustRegister = requiresRegistration && !request.registrationContext?.registrationHandle;
    const caller = mustRegister ? undefined : await callers.find(call, request.registrationContext);
    const consumer = caller?.registration?.data;
    const { catalog } = container;
    const wanted = request.portletHandles && new Set(request.portletHandles);
    const portlets = [...catalog.portlets.values()].filter(
      (portlet) => caller && isOffered(call, portlet) && (wanted?.has(portlet.handle) ?? true),
    );
    const texts = new Texts(request.desiredLocales);
    return {
      requiresRegistration,
      offeredPortlets: portlets.map((portlet) => describePortlet(catalog, settings, portlet, consumer, texts)),
      ...describeVocabulary(catalog, portlets, consumer, texts),
      requiresInitCookie: settings.sessions.initCookie,
      registrationPropertyDescription: describeProperties(settings.registration, texts),
      supportedOptions: SUPPORTED_OPTIONS,
      exportDescription: { recommendedExportSize: settings.limits.batchSize },
      resourceList: texts.resourceList,
    };
  };
}

import type { Catalog, PortletDefinition } from "../../src/container/definitions.js";
import type { PortletDescription } from "../../src/protocol/types.js";
import { MODES, WINDOW_STATES } from "../markup/modes.js";
import { profileItemOf } from "../markup/user.js";
import { offeredHandle, quirksOf } from "../quirks.js";
import type { ProducerSettings } from "../settings.js";
import type { ConsumerData } from "../state/registrations.js";
import { concreteSupports } from "./markup-types.js";
import type { Texts } from "./texts.js";

export type DescriptionSettings = Pick<ProducerSettings, "portlets" | "urlTemplates">;

export function describePortlet(
  catalog: Catalog,
  settings: DescriptionSettings,
  portlet: PortletDefinition,
  consumer: ConsumerData | undefined,
  texts: Texts,
): PortletDescription {
  const application = catalog.applications.get(portlet.application);
  const modes = portlet.supports.flatMap((support) => support.modes);
  const ownModes = application?.customModes.filter((mode) => !mode.portalManaged && modes.includes(mode.name));
  const profileItems = application?.userAttributes.flatMap(({ name }) => profileItemOf(name) ?? []);
  return {
    portletHandle: offeredHandle(portlet, quirksOf(consumer)),
    portletID: portlet.handle,
    groupID: portlet.application,
    markupTypes: concreteSupports(portlet.supports).map((support) => ({
      mimeType: support.mimeType,
      modes: support.modes.map((mode) => MODES.write(mode, consumer?.modes)),
      windowStates: support.windowStates.map((state) => WINDOW_STATES.write(state, consumer?.windowStates)),
      locales: portlet.locales,
    })),
    description: texts.of(portlet.description),
    shortTitle: texts.of(portlet.shortTitle),
    title: texts.of(portlet.title),
    displayName: texts.of(portlet.displayName),
    keywords: texts.listOf(portlet.keywords),
    publishedEvents: portlet.publishingEvents,
    handledEvents: portlet.processingEvents,
    navigationalPublicValueDescriptions: portlet.publicParameters.map((parameter) => ({
      identifier: parameter.identifier,
      names: [parameter.name, ...parameter.aliases],
      description: texts.of(parameter.description),
    })),
    userCategories: [...new Set(portlet.roles.map((role) => role.link))],
    userProfileItems: [...new Set(profileItems)],
    portletManagedModes: ownModes?.map((mode) => MODES.write(mode.name, consumer?.modes)),
    usesMethodGet: settings.portlets[portlet.handle]?.usesMethodGet ?? portlet.usesMethodGet,
    defaultMarkupSecure: portlet.onlySecure,
    onlySecure: portlet.onlySecure,
    userContextStoredInSession: true,
    templatesStoredInSession: true,
    hasUserSpecificState: false,
    doesUrlTemplateProcessing: settings.urlTemplates,
  };
}

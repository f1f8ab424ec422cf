// WSRP 2.0: what a producer says of itself, and registration.
import {
  anyURI,
  attribute,
  base64,
  boolean,
  complex,
  dateTime,
  duration,
  extend,
  extensions,
  flag,
  foreign,
  integer,
  language,
  locale,
  many,
  nillable,
  optional,
  optionalAttribute,
  qname,
  string,
  token,
} from "../schema/table.js";
import {
  consumerFields,
  CookieProtocol,
  LocalizedString,
  ModelTypes,
  portletFlagFields,
  portletNamingFields,
  ResourceList,
} from "../common-types.js";

const localized = optional(LocalizedString);
const labels = { description: localized, label: localized, hint: localized };
const schemaLocation = optionalAttribute(anyURI);

export const Lifetime = complex("Lifetime", {
  extensions,
  currentTime: optionalAttribute(dateTime),
  terminationTime: optionalAttribute(dateTime),
  refreshDuration: optionalAttribute(duration),
});

const ExtensionPart = complex("ExtensionPart", {
  extendedTypes: many(token),
  schemaType: optional(ModelTypes),
  extensions,
  name: attribute(qname),
  type: attribute(qname),
  schemaLocation,
});

const ExtensionDescription = complex("ExtensionDescription", {
  parts: many(ExtensionPart),
  aliases: many(qname),
  ...labels,
  extensions,
  name: attribute(qname),
});

export const Property = complex("Property", {
  stringValue: optional(string),
  any: many(foreign()),
  name: attribute(qname),
  type: optionalAttribute(qname),
  lang: optionalAttribute(language),
});

export const PropertyList = complex("PropertyList", {
  properties: many(Property),
  resetProperties: many(complex("ResetProperty", { name: attribute(qname) })),
  extensions,
});

export const PropertyDescription = complex("PropertyDescription", {
  ...labels,
  usage: many(token),
  aliases: many(qname),
  extensions,
  name: attribute(qname),
  type: attribute(qname),
  schemaLocation,
});

export const ModelDescription = complex("ModelDescription", {
  propertyDescriptions: many(PropertyDescription),
  modelTypes: optional(ModelTypes),
  extensions,
});

export const ItemDescription = complex("ItemDescription", {
  description: nillable(LocalizedString),
  displayName: localized,
  extensions,
  itemName: attribute(token),
});

export const EventDescription = complex("EventDescription", {
  aliases: many(qname),
  ...labels,
  schemaType: optional(ModelTypes),
  extensions,
  name: attribute(qname),
  type: optionalAttribute(qname),
  schemaLocation,
});

const ParameterDescription = complex("ParameterDescription", {
  names: many(qname),
  ...labels,
  extensions,
  identifier: attribute(token),
});

export const PortletDescription = complex("PortletDescription", {
  ...portletNamingFields,
  publishedEvents: many(qname),
  handledEvents: many(qname),
  navigationalPublicValueDescriptions: many(ParameterDescription),
  userCategories: many(token),
  userProfileItems: many(token),
  portletManagedModes: many(token),
  ...portletFlagFields,
  mayReturnPortletState: flag,
  extensions,
  portletID: optionalAttribute(token),
});

export const ServiceDescription = complex("ServiceDescription", {
  requiresRegistration: boolean,
  offeredPortlets: many(PortletDescription),
  userCategoryDescriptions: many(ItemDescription),
  extensionDescriptions: many(ExtensionDescription),
  customWindowStateDescriptions: many(ItemDescription),
  customModeDescriptions: many(ItemDescription),
  requiresInitCookie: optional(CookieProtocol, "none"),
  registrationPropertyDescription: optional(ModelDescription),
  locales: many(locale),
  resourceList: optional(ResourceList),
  eventDescriptions: many(EventDescription),
  schemaType: optional(ModelTypes),
  supportedOptions: many(token),
  exportDescription: optional(
    complex("ExportDescription", { extensions, recommendedExportSize: optionalAttribute(integer) }),
  ),
  mayReturnRegistrationState: flag,
  extensions,
});

export const RegistrationData = complex("RegistrationData", {
  ...consumerFields,
  extensionDescriptions: many(ExtensionDescription),
  registrationProperties: many(Property),
  resourceList: optional(ResourceList),
  extensions,
});

export const RegistrationState = complex("RegistrationState", {
  registrationState: optional(base64),
  scheduledDestruction: optional(Lifetime),
  extensions,
});

export const RegistrationContext = extend("RegistrationContext", RegistrationState, { registrationHandle: token });

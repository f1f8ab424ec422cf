// WSRP 1.0: the types that differ from those of 2.0.
import {
  attribute,
  base64,
  boolean,
  complex,
  extensions,
  flag,
  foreign,
  int,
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
  allowedMarkupFields,
  CacheControl,
  consumerFields,
  CookieProtocol,
  formTypes,
  LocalizedString,
  ModelTypes,
  portletFlagFields,
  portletNamingFields,
  ResourceList,
  Templates,
  wantedMarkupFields,
} from "../common-types.js";

export const NamedString = complex("NamedString", { value: string, name: attribute(string) });
export const { InteractionParams } = formTypes(NamedString);

const Property = complex("Property", {
  stringValue: optional(string),
  any: many(foreign()),
  name: attribute(string),
  lang: optionalAttribute(language),
});

export const PropertyList = complex("PropertyList", {
  properties: many(Property),
  resetProperties: many(complex("ResetProperty", { name: attribute(string) })),
  extensions,
});

const PropertyDescription = complex("PropertyDescription", {
  label: optional(LocalizedString),
  hint: optional(LocalizedString),
  extensions,
  name: attribute(string),
  type: attribute(qname),
});
export const ModelDescription = complex("ModelDescription", {
  propertyDescriptions: many(PropertyDescription),
  modelTypes: optional(ModelTypes),
  extensions,
});
export const ItemDescription = complex("ItemDescription", {
  description: LocalizedString,
  extensions,
  itemName: attribute(token),
});

export const PortletDescription = complex("PortletDescription", {
  ...portletNamingFields,
  userCategories: many(token),
  userProfileItems: many(token),
  ...portletFlagFields,
  extensions,
});

export const ServiceDescription = complex("ServiceDescription", {
  requiresRegistration: boolean,
  offeredPortlets: many(PortletDescription),
  userCategoryDescriptions: many(ItemDescription),
  customUserProfileItemDescriptions: many(ItemDescription),
  customWindowStateDescriptions: many(ItemDescription),
  customModeDescriptions: many(ItemDescription),
  requiresInitCookie: optional(CookieProtocol, "none"),
  registrationPropertyDescription: optional(ModelDescription),
  locales: many(locale),
  resourceList: optional(ResourceList),
  extensions,
});

export const RegistrationData = complex("RegistrationData", {
  ...consumerFields,
  customUserProfileData: many(token),
  registrationProperties: many(Property),
  extensions,
});

export const RegistrationState = complex("RegistrationState", { registrationState: optional(base64), extensions });
export const RegistrationContext = complex("RegistrationContext", {
  registrationHandle: token,
  registrationState: optional(base64),
  extensions,
});
export const PortletContext = complex("PortletContext", {
  portletHandle: token,
  portletState: optional(base64),
  extensions,
});

export const DestroyPortletsResponse = complex("DestroyPortletsResponse", {
  destroyFailed: many(complex("DestroyFailed", { portletHandle: token, reason: string })),
  extensions,
});

export const SessionContext = complex("SessionContext", { sessionID: token, expires: int, extensions });

export const RuntimeContext = complex("RuntimeContext", {
  userAuthentication: token,
  portletInstanceKey: optional(token),
  namespacePrefix: optional(token),
  templates: optional(Templates),
  sessionID: optional(token),
  extensions,
});

export const MarkupParams = complex("MarkupParams", {
  ...wantedMarkupFields,
  clientData: optional(complex("ClientData", { userAgent: optional(string), extensions })),
  navigationalState: optional(string),
  ...allowedMarkupFields,
});

export const MarkupContext = complex("MarkupContext", {
  useCachedMarkup: flag,
  mimeType: optional(token),
  markupString: optional(string),
  markupBinary: optional(base64),
  locale: optional(locale),
  requiresUrlRewriting: flag,
  cacheControl: optional(CacheControl),
  preferredTitle: optional(string),
  extensions,
});

export const MarkupResponse = complex("MarkupResponse", {
  markupContext: MarkupContext,
  sessionContext: optional(SessionContext),
  extensions,
});

export const UpdateResponse = complex("UpdateResponse", {
  sessionContext: optional(SessionContext),
  portletContext: optional(PortletContext),
  markupContext: optional(MarkupContext),
  navigationalState: nillable(string),
  newWindowState: optional(token),
  newMode: optional(token),
});

export const BlockingInteractionResponse = complex("BlockingInteractionResponse", {
  updateResponse: optional(UpdateResponse),
  redirectURL: optional(token),
  extensions,
});

// The types that are alike in WSRP 1.0 and 2.0, but for their namespace.
import {
  attribute,
  base64,
  boolean,
  complex,
  dateTime,
  enumeration,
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
  some,
  string,
  token,
  type Complex,
} from "./schema/table.js";

export const LocalizedString = complex("LocalizedString", {
  value: string,
  lang: attribute(language),
  resourceName: optionalAttribute(string),
});

const ResourceValue = complex("ResourceValue", { value: string, extensions, lang: attribute(language) });
const Resource = complex("Resource", { values: some(ResourceValue), extensions, resourceName: attribute(string) });
export const ResourceList = complex("ResourceList", { resources: some(Resource), extensions });

export const ReturnAny = complex("ReturnAny", { extensions });
export const ModelTypes = foreign("ModelTypes");
export const CookieProtocol = enumeration("CookieProtocol", ["none", "perUser", "perGroup"]);
export const StateChange = enumeration("StateChange", ["readWrite", "cloneBeforeWrite", "readOnly"]);

export const MarkupType = complex("MarkupType", {
  mimeType: token,
  modes: some(token),
  windowStates: some(token),
  locales: many(locale),
  extensions,
});

export const CacheControl = complex("CacheControl", {
  expires: int,
  userScope: token,
  validateTag: optional(string),
  extensions,
});

export const Templates = complex("Templates", {
  defaultTemplate: nillable(token),
  blockingActionTemplate: optional(token),
  renderTemplate: optional(token),
  resourceTemplate: optional(token),
  secureDefaultTemplate: nillable(token),
  secureBlockingActionTemplate: optional(token),
  secureRenderTemplate: optional(token),
  secureResourceTemplate: optional(token),
  extensions,
});

const text = optional(string);

const Postal = complex("Postal", {
  name: text,
  street: text,
  city: text,
  stateprov: text,
  postalcode: text,
  country: text,
  organization: text,
  extensions,
});
const phone = optional(
  complex("TelephoneNum", { intcode: text, loccode: text, number: text, ext: text, comment: text, extensions }),
);
const Telecom = complex("Telecom", { telephone: phone, fax: phone, mobile: phone, pager: phone, extensions });
const Online = complex("Online", { email: text, uri: text, extensions });
const Contact = complex("Contact", {
  postal: optional(Postal),
  telecom: optional(Telecom),
  online: optional(Online),
  extensions,
});
const EmployerInfo = complex("EmployerInfo", { employer: text, department: text, jobtitle: text, extensions });
const PersonName = complex("PersonName", {
  prefix: text,
  given: text,
  family: text,
  middle: text,
  suffix: text,
  nickname: text,
  extensions,
});

export const UserProfile = complex("UserProfile", {
  name: optional(PersonName),
  bdate: optional(dateTime),
  gender: text,
  employerInfo: optional(EmployerInfo),
  homeInfo: optional(Contact),
  businessInfo: optional(Contact),
  extensions,
});

export const UserContext = complex("UserContext", {
  userContextKey: token,
  userCategories: many(token),
  profile: optional(UserProfile),
  extensions,
});

// Runs of fields that both versions have, within types that otherwise differ.

export const consumerFields = {
  consumerName: string,
  consumerAgent: string,
  methodGetSupported: boolean,
  consumerModes: many(token),
  consumerWindowStates: many(token),
  consumerUserScopes: many(token),
};

export const portletNamingFields = {
  portletHandle: token,
  markupTypes: some(MarkupType),
  groupID: optional(token),
  description: optional(LocalizedString),
  shortTitle: optional(LocalizedString),
  title: optional(LocalizedString),
  displayName: optional(LocalizedString),
  keywords: many(LocalizedString),
};

export const portletFlagFields = {
  usesMethodGet: flag,
  defaultMarkupSecure: flag,
  onlySecure: flag,
  userContextStoredInSession: flag,
  templatesStoredInSession: flag,
  hasUserSpecificState: flag,
  doesUrlTemplateProcessing: flag,
};

export const wantedMarkupFields = {
  secureClientCommunication: boolean,
  locales: some(locale),
  mimeTypes: some(token),
  mode: token,
  windowState: token,
};

export const allowedMarkupFields = {
  markupCharacterSets: many(token),
  validateTag: optional(string),
  validNewModes: many(token),
  validNewWindowStates: many(token),
  extensions,
};

/** The types that carry forms. They differ between the versions only in their `NamedString`. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the tables are the types
export function formTypes<Named>(NamedString: Complex<Named>) {
  const UploadContext = complex("UploadContext", {
    mimeType: token,
    uploadData: base64,
    mimeAttributes: many(NamedString),
    extensions,
  });
  const InteractionParams = complex("InteractionParams", {
    portletStateChange: StateChange,
    interactionState: optional(string),
    formParameters: many(NamedString),
    uploadContexts: many(UploadContext),
    extensions,
  });
  return { UploadContext, InteractionParams };
}

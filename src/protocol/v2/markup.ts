// WSRP 2.0: markup, resources, actions and events.
import {
  attribute,
  base64,
  complex,
  extend,
  extensions,
  flag,
  foreign,
  int,
  integer,
  locale,
  many,
  optional,
  optionalAttribute,
  qname,
  some,
  string,
  token,
} from "../schema/table.js";
import {
  allowedMarkupFields,
  CacheControl,
  formTypes,
  StateChange,
  Templates,
  wantedMarkupFields,
} from "../common-types.js";
import { BaseFailed, PortletContext } from "./management.js";

export const NamedString = complex("NamedString", { value: optional(string), name: attribute(string) });
export const { UploadContext, InteractionParams } = formTypes(NamedString);

export const SessionContext = complex("SessionContext", {
  sessionID: optional(token),
  expires: optional(int),
  extensions,
});

export const RuntimeContext = complex("RuntimeContext", {
  userAuthentication: token,
  portletInstanceKey: token,
  namespacePrefix: token,
  templates: optional(Templates),
  sessionParams: optional(complex("SessionParams", { extensions, sessionID: optionalAttribute(token) })),
  pageState: optional(string),
  portletStates: optional(string),
  extensions,
});

const CCPPProfileDiff = complex("CCPPProfileDiff", {
  extensions,
  diffName: attribute(string),
  description: attribute(string),
});
const CCPPHeaders = complex("CCPPHeaders", {
  profileDiffs: many(CCPPProfileDiff),
  extensions,
  profile: attribute(string),
});

export const ClientData = complex("ClientData", {
  userAgent: optional(string),
  ccppHeaders: optional(CCPPHeaders),
  clientAttributes: many(NamedString),
  extensions,
  requestVerb: optionalAttribute(token),
});

const NavigationalContext = complex("NavigationalContext", {
  publicValues: many(NamedString),
  extensions,
  opaqueValue: optionalAttribute(string),
});

const MimeRequest = complex("MimeRequest", {
  ...wantedMarkupFields,
  clientData: optional(ClientData),
  navigationalContext: optional(NavigationalContext),
  ...allowedMarkupFields,
});

export const MarkupParams = extend("MarkupParams", MimeRequest, {});

export const ResourceParams = extend("ResourceParams", MimeRequest, {
  formParameters: many(NamedString),
  uploadContexts: many(UploadContext),
  resourceID: attribute(string),
  portletStateChange: attribute(StateChange),
  resourceState: optionalAttribute(string),
  resourceCacheability: optionalAttribute(token),
});

const MimeResponse = complex("MimeResponse", {
  useCachedItem: flag,
  mimeType: optional(token),
  itemString: optional(string),
  itemBinary: optional(base64),
  locale: optional(locale),
  requiresRewriting: flag,
  cacheControl: optional(CacheControl),
  clientAttributes: many(NamedString),
  extensions,
  ccppProfileWarning: optionalAttribute(string),
});

export const MarkupContext = extend("MarkupContext", MimeResponse, {
  preferredTitle: optional(string),
  validNewModes: many(token),
});
export const ResourceContext = extend("ResourceContext", MimeResponse, {});

export const MarkupResponse = complex("MarkupResponse", {
  markupContext: MarkupContext,
  sessionContext: optional(SessionContext),
  extensions,
});

export const ResourceResponse = complex("ResourceResponse", {
  resourceContext: ResourceContext,
  sessionContext: optional(SessionContext),
  portletContext: optional(PortletContext),
  extensions,
});

const EventPayload = complex("EventPayload", {
  namedStringArray: optional(complex("NamedStringArray", { NamedString: many(NamedString) })),
  any: optional(foreign()),
});

export const Event = complex("Event", {
  payload: optional(EventPayload),
  extensions,
  name: attribute(qname),
  type: optionalAttribute(qname),
});
export const EventParams = complex("EventParams", {
  events: some(Event),
  extensions,
  portletStateChange: attribute(StateChange),
});

export const UpdateResponse = complex("UpdateResponse", {
  sessionContext: optional(SessionContext),
  portletContext: optional(PortletContext),
  markupContext: optional(MarkupContext),
  events: many(Event),
  navigationalContext: optional(NavigationalContext),
  newWindowState: optional(token),
  newMode: optional(token),
  extensions,
});

export const BlockingInteractionResponse = complex("BlockingInteractionResponse", {
  updateResponse: optional(UpdateResponse),
  redirectURL: optional(token),
  extensions,
});

export const HandleEventsFailed = extend("HandleEventsFailed", BaseFailed, { index: some(integer) });

export const HandleEventsResponse = complex("HandleEventsResponse", {
  updateResponse: optional(UpdateResponse),
  failedEvents: many(HandleEventsFailed),
  extensions,
});

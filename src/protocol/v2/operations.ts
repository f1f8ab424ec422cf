// WSRP 2.0: the 25 operations.
import {
  base64,
  complex,
  extensions,
  flag,
  locale,
  many,
  nillable,
  optional,
  some,
  someOrNil,
  string,
  token,
} from "../schema/table.js";
import { ResourceList, ReturnAny, UserContext } from "../common-types.js";
import type { FaultName } from "../faults.js";
import { operation } from "../schema/operation.js";
import * as d from "./description.js";
import * as m from "./management.js";
import * as k from "./markup.js";

const registrationContext = nillable(d.RegistrationContext);
const userContext = nillable(UserContext);
const lifetime = nillable(d.Lifetime);
const portletContext = m.PortletContext;
const desiredLocales = many(locale);
const failedPortlets = many(m.FailedPortlets);
const closing = { resourceList: optional(ResourceList), extensions };
const ofPortlet = { registrationContext, portletContext, userContext };
const ofPortlets = { registrationContext, portletContext: some(portletContext), userContext };
const ofWindow = { registrationContext, portletContext, runtimeContext: k.RuntimeContext, userContext };

const CHANGING: FaultName[] = ["InvalidRegistration", "OperationFailed", "OperationNotSupported", "ResourceSuspended"];
const DESCRIBING: FaultName[] = [
  "InvalidRegistration",
  "ModifyRegistrationRequired",
  "OperationFailed",
  "ResourceSuspended",
];
const GUARDED: FaultName[] = [...DESCRIBING, "AccessDenied", "OperationNotSupported"];
const LEASING: FaultName[] = [...GUARDED, "InvalidHandle"];
const ARGUMENTS: FaultName[] = ["InconsistentParameters", "InvalidUserCategory", "MissingParameters"];
const MANAGING: FaultName[] = [...LEASING, ...ARGUMENTS];
const RENDERING: FaultName[] = [
  ...DESCRIBING,
  ...ARGUMENTS,
  "AccessDenied",
  "InvalidCookie",
  "InvalidHandle",
  "InvalidSession",
  "UnsupportedLocale",
  "UnsupportedMimeType",
  "UnsupportedMode",
  "UnsupportedWindowState",
];

export const operations = {
  getServiceDescription: operation(
    "ServiceDescription",
    complex("getServiceDescription", { registrationContext, desiredLocales, portletHandles: many(token), userContext }),
    d.ServiceDescription,
    DESCRIBING,
  ),

  getMarkup: operation(
    "Markup",
    complex("getMarkup", { ...ofWindow, markupParams: k.MarkupParams }),
    k.MarkupResponse,
    RENDERING,
  ),
  getResource: operation(
    "Markup",
    complex("getResource", { ...ofWindow, resourceParams: k.ResourceParams }),
    k.ResourceResponse,
    [...RENDERING, "OperationNotSupported"],
  ),
  performBlockingInteraction: operation(
    "Markup",
    complex("performBlockingInteraction", {
      ...ofWindow,
      markupParams: k.MarkupParams,
      interactionParams: k.InteractionParams,
    }),
    k.BlockingInteractionResponse,
    [...RENDERING, "PortletStateChangeRequired"],
  ),
  handleEvents: operation(
    "Markup",
    complex("handleEvents", { ...ofWindow, markupParams: k.MarkupParams, eventParams: k.EventParams }),
    k.HandleEventsResponse,
    [...RENDERING, "OperationNotSupported", "PortletStateChangeRequired"],
  ),
  initCookie: operation("Markup", complex("initCookie", { registrationContext, userContext }), ReturnAny, GUARDED),
  releaseSessions: operation(
    "Markup",
    complex("releaseSessions", { registrationContext, sessionIDs: some(token), userContext }),
    ReturnAny,
    [...GUARDED, "MissingParameters"],
  ),

  register: operation(
    "Registration",
    complex("register", { registrationData: d.RegistrationData, lifetime, userContext }),
    d.RegistrationContext,
    ["MissingParameters", "OperationFailed", "OperationNotSupported"],
  ),
  deregister: operation(
    "Registration",
    complex("deregister", { registrationContext: d.RegistrationContext, userContext }),
    ReturnAny,
    CHANGING,
  ),
  modifyRegistration: operation(
    "Registration",
    complex("modifyRegistration", { registrationContext, registrationData: d.RegistrationData, userContext }),
    d.RegistrationState,
    [...CHANGING, "MissingParameters"],
  ),
  getRegistrationLifetime: operation(
    "Registration",
    complex("getRegistrationLifetime", { registrationContext, userContext }),
    lifetime,
    LEASING,
  ),
  setRegistrationLifetime: operation(
    "Registration",
    complex("setRegistrationLifetime", { registrationContext, userContext, lifetime }),
    lifetime,
    LEASING,
  ),

  getPortletDescription: operation(
    "PortletManagement",
    complex("getPortletDescription", { ...ofPortlet, desiredLocales }),
    complex("PortletDescriptionResponse", { portletDescription: d.PortletDescription, ...closing }),
    MANAGING,
  ),
  clonePortlet: operation(
    "PortletManagement",
    complex("clonePortlet", { ...ofPortlet, lifetime }),
    portletContext,
    MANAGING,
  ),
  destroyPortlets: operation(
    "PortletManagement",
    complex("destroyPortlets", { registrationContext, portletHandles: some(token), userContext }),
    m.DestroyPortletsResponse,
    [...CHANGING, "InconsistentParameters", "MissingParameters", "ModifyRegistrationRequired"],
  ),
  setPortletProperties: operation(
    "PortletManagement",
    complex("setPortletProperties", { ...ofPortlet, propertyList: d.PropertyList }),
    portletContext,
    MANAGING,
  ),
  getPortletProperties: operation(
    "PortletManagement",
    complex("getPortletProperties", { ...ofPortlet, names: someOrNil(string) }),
    d.PropertyList,
    MANAGING,
  ),
  getPortletPropertyDescription: operation(
    "PortletManagement",
    complex("getPortletPropertyDescription", { ...ofPortlet, desiredLocales }),
    complex("PortletPropertyDescriptionResponse", { modelDescription: optional(d.ModelDescription), ...closing }),
    MANAGING,
  ),
  copyPortlets: operation(
    "PortletManagement",
    complex("copyPortlets", {
      toRegistrationContext: registrationContext,
      toUserContext: userContext,
      fromRegistrationContext: registrationContext,
      fromUserContext: userContext,
      fromPortletContexts: some(portletContext),
      lifetime,
    }),
    complex("copyPortletsResponse", { copiedPortlets: many(m.CopiedPortlet), failedPortlets, ...closing }),
    MANAGING,
  ),
  exportPortlets: operation(
    "PortletManagement",
    complex("exportPortlets", { ...ofPortlets, lifetime, exportByValueRequired: flag }),
    complex("exportPortletsResponse", {
      exportContext: nillable(base64),
      exportedPortlet: many(m.ExportedPortlet),
      failedPortlets,
      lifetime: optional(d.Lifetime),
      ...closing,
    }),
    [...MANAGING, "ExportByValueNotSupported"],
  ),
  importPortlets: operation(
    "PortletManagement",
    complex("importPortlets", {
      registrationContext,
      importContext: nillable(base64),
      importPortlet: some(m.ImportPortlet),
      userContext,
      lifetime,
    }),
    complex("importPortletsResponse", {
      importedPortlets: many(m.ImportedPortlet),
      importFailed: many(m.ImportPortletsFailed),
      ...closing,
    }),
    [...GUARDED, ...ARGUMENTS, "ExportNoLongerValid"],
  ),
  releaseExport: operation(
    "PortletManagement",
    complex("releaseExport", { registrationContext, exportContext: base64, userContext }),
    nillable(ReturnAny),
    [],
  ),
  setExportLifetime: operation(
    "PortletManagement",
    complex("setExportLifetime", { registrationContext, exportContext: base64, userContext, lifetime }),
    lifetime,
    LEASING,
  ),
  getPortletsLifetime: operation(
    "PortletManagement",
    complex("getPortletsLifetime", ofPortlets),
    nillable(
      complex("getPortletsLifetimeResponse", { portletLifetime: many(m.PortletLifetime), failedPortlets, ...closing }),
    ),
    [...LEASING, "InconsistentParameters"],
  ),
  setPortletsLifetime: operation(
    "PortletManagement",
    complex("setPortletsLifetime", { ...ofPortlets, lifetime }),
    complex("setPortletsLifetimeResponse", { updatedPortlet: many(m.PortletLifetime), failedPortlets, ...closing }),
    [...LEASING, "InconsistentParameters"],
  ),
};

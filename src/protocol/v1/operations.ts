// WSRP 1.0: the 14 operations.
import {
  complex,
  extensions,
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
import * as t from "./types.js";

const registrationContext = nillable(t.RegistrationContext);
const userContext = nillable(UserContext);
const portletContext = t.PortletContext;
const desiredLocales = many(locale);
const closing = { resourceList: optional(ResourceList), extensions };
const ofPortlet = { registrationContext, portletContext, userContext };
const ofWindow = {
  registrationContext,
  portletContext,
  runtimeContext: t.RuntimeContext,
  userContext,
  markupParams: t.MarkupParams,
};

const REGISTERED: FaultName[] = ["InvalidRegistration", "OperationFailed"];
const CHECKED: FaultName[] = [...REGISTERED, "MissingParameters"];
const MANAGING: FaultName[] = [
  ...CHECKED,
  "AccessDenied",
  "InconsistentParameters",
  "InvalidHandle",
  "InvalidUserCategory",
];
const RENDERING: FaultName[] = [
  ...MANAGING,
  "InvalidCookie",
  "InvalidSession",
  "UnsupportedLocale",
  "UnsupportedMimeType",
  "UnsupportedMode",
  "UnsupportedWindowState",
];

export const operations = {
  getServiceDescription: operation(
    "ServiceDescription",
    complex("", { registrationContext, desiredLocales }),
    t.ServiceDescription,
    REGISTERED,
  ),

  getMarkup: operation("Markup", complex("", ofWindow), t.MarkupResponse, RENDERING),
  performBlockingInteraction: operation(
    "Markup",
    complex("", { ...ofWindow, interactionParams: t.InteractionParams }),
    t.BlockingInteractionResponse,
    [...RENDERING, "PortletStateChangeRequired"],
  ),
  releaseSessions: operation("Markup", complex("", { registrationContext, sessionIDs: some(token) }), ReturnAny, [
    ...CHECKED,
    "AccessDenied",
  ]),
  initCookie: operation("Markup", complex("", { registrationContext }), ReturnAny, [...REGISTERED, "AccessDenied"]),

  register: operation("Registration", t.RegistrationData, t.RegistrationContext, [
    "MissingParameters",
    "OperationFailed",
  ]),
  deregister: operation("Registration", t.RegistrationContext, ReturnAny, REGISTERED),
  modifyRegistration: operation(
    "Registration",
    complex("", { registrationContext, registrationData: t.RegistrationData }),
    t.RegistrationState,
    CHECKED,
  ),

  getPortletDescription: operation(
    "PortletManagement",
    complex("", { ...ofPortlet, desiredLocales }),
    complex("PortletDescriptionResponse", { portletDescription: t.PortletDescription, ...closing }),
    MANAGING,
  ),
  clonePortlet: operation("PortletManagement", complex("", ofPortlet), portletContext, MANAGING),
  destroyPortlets: operation(
    "PortletManagement",
    complex("", { registrationContext, portletHandles: some(token) }),
    t.DestroyPortletsResponse,
    [...CHECKED, "InconsistentParameters"],
  ),
  setPortletProperties: operation(
    "PortletManagement",
    complex("", { ...ofPortlet, propertyList: t.PropertyList }),
    portletContext,
    MANAGING,
  ),
  getPortletProperties: operation(
    "PortletManagement",
    complex("", { ...ofPortlet, names: someOrNil(string) }),
    t.PropertyList,
    MANAGING,
  ),
  getPortletPropertyDescription: operation(
    "PortletManagement",
    complex("", { ...ofPortlet, desiredLocales }),
    complex("PortletPropertyDescriptionResponse", { modelDescription: optional(t.ModelDescription), ...closing }),
    MANAGING,
  ),
};

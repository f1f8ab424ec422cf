// WSRP 2.0: portlets' handles, and the results of bulk operations on them.
import {
  attribute,
  base64,
  complex,
  enumeration,
  extend,
  extensions,
  many,
  optional,
  some,
  token,
} from "../schema/table.js";
import { LocalizedString, ResourceList } from "../common-types.js";
import { Lifetime } from "./description.js";

export const PortletContext = complex("PortletContext", {
  portletHandle: token,
  portletState: optional(base64),
  scheduledDestruction: optional(Lifetime),
  extensions,
});

export const ErrorCodes = enumeration(
  "ErrorCodes",
  [
    "AccessDenied",
    "ExportNoLongerValid",
    "InconsistentParameters",
    "InvalidRegistration",
    "InvalidCookie",
    "InvalidHandle",
    "InvalidSession",
    "InvalidUserCategory",
    "ModifyRegistrationRequired",
    "MissingParameters",
    "OperationFailed",
    "OperationNotSupported",
    "ResourceSuspended",
    "TooBusy",
    "TooManyRequests",
  ],
  { qualified: true, fallback: "OperationFailed" },
);

export const BaseFailed = complex("BaseFailed", {
  reason: optional(LocalizedString),
  resourceList: optional(ResourceList),
  extensions,
  errorCode: attribute(ErrorCodes),
});

export const FailedPortlets = extend("FailedPortlets", BaseFailed, { portletHandles: some(token) });
export const ImportPortletsFailed = extend("ImportPortletsFailed", BaseFailed, { importID: some(token) });

export const DestroyPortletsResponse = complex("DestroyPortletsResponse", {
  failedPortlets: many(FailedPortlets),
  extensions,
});
export const PortletLifetime = complex("PortletLifetime", {
  portletContext: PortletContext,
  scheduledDestruction: Lifetime,
  extensions,
});
export const CopiedPortlet = complex("CopiedPortlet", {
  newPortletContext: PortletContext,
  extensions,
  fromPortletHandle: attribute(token),
});
export const ExportedPortlet = complex("ExportedPortlet", {
  exportData: base64,
  extensions,
  portletHandle: attribute(token),
});
export const ImportPortlet = complex("ImportPortlet", { exportData: base64, extensions, importID: attribute(token) });
export const ImportedPortlet = complex("ImportedPortlet", {
  importID: token,
  newPortletContext: PortletContext,
  extensions,
});

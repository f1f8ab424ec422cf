// The static types of the values in messages, in their 2.0 form.
import type * as common from "./common-types.js";
import type { ValueOf } from "./schema/table.js";
import type * as description from "./v2/description.js";
import type * as management from "./v2/management.js";
import type * as markup from "./v2/markup.js";

export type CacheControl = ValueOf<typeof common.CacheControl>;
export type LocalizedString = ValueOf<typeof common.LocalizedString>;
export type MarkupType = ValueOf<typeof common.MarkupType>;
export type ResourceList = ValueOf<typeof common.ResourceList>;
export type StateChange = ValueOf<typeof common.StateChange>;
export type Templates = ValueOf<typeof common.Templates>;
export type UserContext = ValueOf<typeof common.UserContext>;
export type UserProfile = ValueOf<typeof common.UserProfile>;

export type EventDescription = ValueOf<typeof description.EventDescription>;
export type ItemDescription = ValueOf<typeof description.ItemDescription>;
export type Lifetime = ValueOf<typeof description.Lifetime>;
export type ModelDescription = ValueOf<typeof description.ModelDescription>;
export type PortletDescription = ValueOf<typeof description.PortletDescription>;
export type Property = ValueOf<typeof description.Property>;
export type PropertyDescription = ValueOf<typeof description.PropertyDescription>;
export type PropertyList = ValueOf<typeof description.PropertyList>;
export type RegistrationContext = ValueOf<typeof description.RegistrationContext>;
export type RegistrationData = ValueOf<typeof description.RegistrationData>;
export type RegistrationState = ValueOf<typeof description.RegistrationState>;
export type ServiceDescription = ValueOf<typeof description.ServiceDescription>;

export type FailedPortlets = ValueOf<typeof management.FailedPortlets>;
export type PortletContext = ValueOf<typeof management.PortletContext>;
export type ErrorCode = ValueOf<typeof management.ErrorCodes>;

export type ClientData = ValueOf<typeof markup.ClientData>;
export type Event = ValueOf<typeof markup.Event>;
export type HandleEventsFailed = ValueOf<typeof markup.HandleEventsFailed>;
export type MarkupContext = ValueOf<typeof markup.MarkupContext>;
export type MarkupParams = ValueOf<typeof markup.MarkupParams>;
export type NamedString = ValueOf<typeof markup.NamedString>;
export type ResourceContext = ValueOf<typeof markup.ResourceContext>;
export type RuntimeContext = ValueOf<typeof markup.RuntimeContext>;
export type SessionContext = ValueOf<typeof markup.SessionContext>;
export type UpdateResponse = ValueOf<typeof markup.UpdateResponse>;
export type UploadContext = ValueOf<typeof markup.UploadContext>;

// What the container tells its host about the deployed applications. All of it is plain, immutable data.
// Modes and window states are lower-case names with no prefix (`view`, `edit_defaults`); QNames are `{ns}local`.

/** A text by language tag. The key `""` holds the text for when no language matches. See `localize`. */
export type LocalizedText = Readonly<Record<string, string>>;

/** Preference values by name. A value may be `null`, as in Java. */
export type PreferenceValues = ReadonlyMap<string, readonly (string | null)[]>;

export interface Described {
  name: string;
  description: LocalizedText;
}

export interface MarkupSupport {
  /** May hold a wildcard, such as `text/*`. */
  mimeType: string;
  /** Always includes `view`. */
  modes: string[];
  /** Always includes `normal`. */
  windowStates: string[];
}

export interface PreferenceDefinition extends Described {
  displayName: LocalizedText;
  values: (string | null)[];
  readOnly: boolean;
}

export interface EventDefinition extends Described {
  aliases: string[];
  /** As the descriptor gives it, such as `java.lang.String`. */
  valueType?: string;
}

export interface PublicParameterDefinition extends Described {
  /** What the portlet calls it. `name` is the QName by which it is shared. */
  identifier: string;
  aliases: string[];
}

export interface RoleReference extends Described {
  /** The role that the host knows: the `role-link`, or else the name itself. */
  link: string;
}

export interface PortletDefinition {
  /** `<application>.<portlet-name>` */
  handle: string;
  application: string;
  name: string;
  title: LocalizedText;
  shortTitle: LocalizedText;
  displayName: LocalizedText;
  description: LocalizedText;
  /** Separated by commas. */
  keywords: LocalizedText;
  /** Language tags. Empty when the portlet names none. */
  locales: string[];
  supports: MarkupSupport[];
  preferences: PreferenceDefinition[];
  roles: RoleReference[];
  /** QNames. One whose local part ends in a dot is a wildcard. */
  processingEvents: string[];
  publishingEvents: string[];
  publicParameters: PublicParameterDefinition[];
  /** Seconds; 0 is never cached and -1 never expires. */
  cache: { expires: number; shared: boolean };
  /** The host enforces it: it aborts the invocation's signal and answers with the message. */
  renderTimeout?: { seconds: number; message?: string };
  usesMethodGet: boolean;
  /** The descriptor's security constraint asks for a confidential transport. */
  onlySecure: boolean;
  /** It declares events or public parameters, or says that it needs 2.0. */
  needsVersion2: boolean;
}

export interface ApplicationDefinition {
  name: string;
  portlets: PortletDefinition[];
  /** The namespace of events and public parameters that are named without one. */
  defaultNamespace: string;
  events: EventDefinition[];
  customModes: (Described & { portalManaged: boolean })[];
  customWindowStates: Described[];
  /** P3P names, such as `user.name.given`. */
  userAttributes: Described[];
  /** The roles of `web.xml`, and every role that a portlet links to. */
  roles: Described[];
  /** The `session-timeout` of `web.xml`. */
  sessionTimeoutSeconds?: number;
  /** What the descriptors hold that is ignored, each with file and line. */
  warnings: string[];
  /** What is correct, and yet keeps some portal from using the application. Strict mode lets these pass. */
  cautions: string[];
}

/** What is deployed at one moment. Every deployment makes a new catalog, so it can be the key of a `WeakMap`. */
export interface Catalog {
  applications: ReadonlyMap<string, ApplicationDefinition>;
  /** By handle. */
  portlets: ReadonlyMap<string, PortletDefinition>;
}

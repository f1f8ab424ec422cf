// What the descriptors of an application say, whatever their version or vendor.
import type { ApplicationDefinition, PortletDefinition } from "../definitions.js";

export type Phase = "ACTION_PHASE" | "EVENT_PHASE" | "RENDER_PHASE" | "RESOURCE_PHASE";

export const TEMPLATE_PORTLET = "wsrp-portal#TemplatePortlet";

/** A class as a descriptor names it, and the file and line where it does. */
export interface ClassReference {
  name: string;
  where: string;
}

export interface PortletDescriptor extends Omit<PortletDefinition, "handle" | "application"> {
  portletClass: ClassReference;
  validator?: ClassReference;
  initParameters: Map<string, string>;
  runtimeOptions: Map<string, string[]>;
  resourceBundle?: string;
  sessionEnabled: boolean;
}

export interface FilterDescriptor {
  name: string;
  filterClass: ClassReference;
  phases: Phase[];
  initParameters: Map<string, string>;
}

export interface ApplicationDescriptor extends Omit<ApplicationDefinition, "cautions" | "name" | "portlets"> {
  displayName?: string;
  portlets: PortletDescriptor[];
  filters: FilterDescriptor[];
  /** In the order in which the filters run. A portlet name may end in `*`. */
  filterMappings: { filter: string; portlets: string[] }[];
  listeners: ClassReference[];
  resourceBundle?: string;
  contextParameters: Map<string, string>;
  /** Media types by file extension. */
  mimeTypes: Map<string, string>;
  storeInRender: boolean;
}

export function emptyApplication(warnings: string[]): ApplicationDescriptor {
  return {
    portlets: [],
    events: [],
    customModes: [],
    customWindowStates: [],
    userAttributes: [],
    roles: [],
    filters: [],
    filterMappings: [],
    listeners: [],
    defaultNamespace: "",
    contextParameters: new Map(),
    mimeTypes: new Map(),
    storeInRender: false,
    warnings,
  };
}

export function emptyPortlet(name: string, portletClass: ClassReference): PortletDescriptor {
  return {
    name,
    portletClass,
    title: {},
    shortTitle: {},
    displayName: {},
    description: {},
    keywords: {},
    locales: [],
    supports: [],
    preferences: [],
    roles: [],
    processingEvents: [],
    publishingEvents: [],
    publicParameters: [],
    cache: { expires: 0, shared: false },
    usesMethodGet: false,
    onlySecure: false,
    needsVersion2: false,
    initParameters: new Map(),
    runtimeOptions: new Map(),
    sessionEnabled: true,
  };
}

export function namesPortlet(pattern: string, name: string): boolean {
  return pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : pattern === name;
}

export type ClassRole = "portlet" | "filter" | "validator" | "listener";

/** Every class that the application needs, once each. */
export function classesOf(application: ApplicationDescriptor): (ClassReference & { role: ClassRole })[] {
  const all = [
    ...application.portlets.map((portlet) => ({ ...portlet.portletClass, role: "portlet" as const })),
    ...application.portlets.flatMap(({ validator }) => (validator ? { ...validator, role: "validator" as const } : [])),
    ...application.filters.map((filter) => ({ ...filter.filterClass, role: "filter" as const })),
    ...application.listeners.map((listener) => ({ ...listener, role: "listener" as const })),
  ];
  const seen = new Set<string>();
  return all.filter(({ name }) => !seen.has(name) && seen.add(name));
}

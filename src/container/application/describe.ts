// Joins an application's descriptors and resource bundles into its definition. No portlet code runs.
import { join } from "node:path";
import { QName } from "../../portlet/event.js";
import { isPlainTag } from "../../text/locale.js";
import type { ApplicationDefinition, LocalizedText, PortletDefinition } from "../definitions.js";
import type { ApplicationDescriptor, PortletDescriptor } from "../descriptor/model.js";
import { readDescriptors } from "../descriptor/read.js";
import { DeploymentError } from "../errors.js";
import { DESCRIPTOR } from "../loading/location.js";
import { readBundleFamily, type BundleFamily } from "./bundles.js";

const MAX_HANDLE_LENGTH = 255;
const INFO_KEYS = {
  title: "javax.portlet.title",
  shortTitle: "javax.portlet.short-title",
  keywords: "javax.portlet.keywords",
  description: "javax.portlet.description",
  displayName: "javax.portlet.display-name",
} as const;

export interface DescribedPortlet {
  descriptor: PortletDescriptor;
  definition: PortletDefinition;
  bundles: BundleFamily;
}

export interface DescribedApplication {
  descriptor: ApplicationDescriptor;
  definition: ApplicationDefinition;
  portlets: DescribedPortlet[];
}

/** A bundle's texts take the place of the descriptor's. */
function translate(inline: LocalizedText, bundles: BundleFamily, key: string): LocalizedText {
  const translated = [...bundles].flatMap(([locale, texts]) => {
    const text = texts.get(key)?.trim();
    return text ? [[locale, text] as const] : [];
  });
  return { ...inline, ...Object.fromEntries(translated) };
}

function describePortlet(application: string, descriptor: PortletDescriptor, bundles: BundleFamily): DescribedPortlet {
  const { portletClass, validator, initParameters, runtimeOptions, resourceBundle, sessionEnabled, ...rest } =
    descriptor;
  const handle = `${application}.${descriptor.name}`;
  if (handle.length > MAX_HANDLE_LENGTH) {
    throw new DeploymentError(
      `${portletClass.where}: the handle ${handle} is longer than ${MAX_HANDLE_LENGTH} characters`,
    );
  }
  const definition: PortletDefinition = { ...rest, handle, application };
  if (rest.locales.length) definition.locales = [...new Set([...rest.locales, ...bundles.keys()])].filter(Boolean);
  definition.preferences = rest.preferences.map((preference) => ({
    ...preference,
    displayName: translate(preference.displayName, bundles, `javax.portlet.preference.name.${preference.name}`),
    description: translate(preference.description, bundles, `javax.portlet.preference.description.${preference.name}`),
  }));
  const fields = Object.keys(INFO_KEYS) as (keyof typeof INFO_KEYS)[];
  for (const field of fields) definition[field] = translate(rest[field], bundles, INFO_KEYS[field]);
  if (Object.keys(definition.title).length === 0) {
    definition.title = Object.keys(definition.displayName).length ? definition.displayName : { "": rest.name };
  }
  // The portlet finds the descriptor's texts in its bundle as well.
  for (const field of fields) {
    for (const [locale, text] of Object.entries(definition[field])) {
      bundles.set(locale, (bundles.get(locale) ?? new Map<string, string>()).set(INFO_KEYS[field], text));
    }
  }
  const base = bundles.get("") ?? new Map<string, string>();
  if (!base.has(INFO_KEYS.title)) bundles.set("", base.set(INFO_KEYS.title, Object.values(definition.title)[0]!));
  return { descriptor, definition, bundles };
}

function localeCautions(portlet: PortletDefinition): string[] {
  const texts = Object.keys(INFO_KEYS).flatMap((field) => Object.keys(portlet[field as keyof typeof INFO_KEYS]));
  return [...new Set([...portlet.locales, ...texts])]
    .filter((locale) => locale && !isPlainTag(locale))
    .map(
      (locale) =>
        `${DESCRIPTOR}: ${portlet.name} has the locale ${locale}. GateIn takes only xx and xx-YY, ` +
        "and refuses the whole producer over any other",
    );
}

function describeApplication(
  name: string,
  descriptor: ApplicationDescriptor,
  readBundle: (name: string | undefined) => BundleFamily,
): DescribedApplication {
  const portlets = descriptor.portlets.map((portlet) =>
    describePortlet(name, portlet, readBundle(portlet.resourceBundle)),
  );
  const bundles = readBundle(descriptor.resourceBundle);
  const translated = <T extends { name: string; description: LocalizedText }>(kind: string, items: T[]): T[] =>
    items.map((item) => {
      const key = (name: string): string => `javax.portlet.app.${kind}.${name}.description`;
      const byLocalName = translate(item.description, bundles, key(QName.valueOf(item.name).getLocalPart()));
      return { ...item, description: translate(byLocalName, bundles, key(item.name)) };
    });
  // WSRP has one text for a mode, so the name for its button stands in where there is no description.
  const withDecorationName = <T extends { name: string; description: LocalizedText }>(mode: T): T => {
    const key = `javax.portlet.app.custom-portlet-mode.${mode.name}.decoration-name`;
    return { ...mode, description: { ...translate({}, bundles, key), ...mode.description } };
  };
  const definition: ApplicationDefinition = {
    name,
    portlets: portlets.map((portlet) => portlet.definition),
    events: translated("event-definition", descriptor.events),
    customModes: translated("custom-portlet-mode", descriptor.customModes.map(withDecorationName)),
    customWindowStates: translated("custom-window-state", descriptor.customWindowStates),
    userAttributes: translated("user-attribute", descriptor.userAttributes),
    roles: descriptor.roles,
    defaultNamespace: descriptor.defaultNamespace,
    sessionTimeoutSeconds: descriptor.sessionTimeoutSeconds,
    warnings: descriptor.warnings,
    cautions: portlets.flatMap((portlet) => localeCautions(portlet.definition)),
  };
  return { descriptor, definition, portlets };
}

export function describeFolder(name: string, root: string, maxBytes: number): DescribedApplication {
  const descriptor = readDescriptors(join(root, DESCRIPTOR), DESCRIPTOR, maxBytes);
  return describeApplication(name, descriptor, (bundle) => {
    const family = bundle ? readBundleFamily(root, bundle, maxBytes) : (new Map() as BundleFamily);
    const warning = `${DESCRIPTOR}: the resource bundle ${bundle} has no .properties file under WEB-INF/classes`;
    if (bundle && !family.size && !descriptor.warnings.includes(warning)) descriptor.warnings.push(warning);
    return family;
  });
}

/** For a descriptor that has no application around it, and so no bundles. */
export function describeLoneDescriptor(name: string, path: string, maxBytes: number): DescribedApplication {
  return describeApplication(name, readDescriptors(path, path, maxBytes), () => new Map());
}

/** What `strict` means. */
export function refuseWarnings({ warnings }: ApplicationDefinition): void {
  if (warnings.length) throw new DeploymentError(`${warnings.join("\n")}\nIn strict mode a warning is an error.`);
}

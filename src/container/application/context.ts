// The `PortletContext` of an application, and the `PortletConfig` of each of its portlets.
import { createReadStream, existsSync, readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import type { Log } from "../../observe/log.js";
import { packageVersion } from "../../package-files.js";
import { QName, type PortletConfig, type PortletContext, type ResourceBundle } from "../../portlet/index.js";
import type { ApplicationDescriptor } from "../descriptor/model.js";
import { SUPPORTED_RUNTIME_OPTIONS } from "../descriptor/runtime-options.js";
import { traceToSource } from "../loading/source-lines.js";
import { fileWithin, pathWithin } from "../paths.js";
import { bundleFor, type GetBundle } from "./bundles.js";
import type { DescribedApplication, DescribedPortlet } from "./describe.js";
import { createDispatcher } from "./dispatcher.js";
import { findPublicFile, mimeTypeOf, type PublicFiles } from "./files.js";
import type { Mistakes } from "./mistakes.js";
import { Templates } from "./templates.js";

/** Locales come from requests, so the bundles made for them are remembered only up to this count. */
const MAX_CACHED_LOCALES = 64;

export function initParametersOf(
  parameters: ReadonlyMap<string, string>,
): Pick<PortletConfig, "getInitParameter" | "getInitParameterNames"> {
  return {
    getInitParameter: (name) => parameters.get(name) ?? null,
    getInitParameterNames: () => [...parameters.keys()],
  };
}

export function createContext(
  described: DescribedApplication,
  files: PublicFiles,
  getBundle: GetBundle,
  mistakes: Mistakes,
  log: Log,
): PortletContext {
  const { descriptor, definition } = described;
  const { root } = files;
  const attributes = new Map<string, unknown>();
  const templates = new Templates(root);
  const dropped = (portlet: string, file: string): void =>
    mistakes.warn(
      `${definition.name}.${portlet}`,
      `What ${file} wrote is dropped, as an action or an event has no content.`,
    );
  return {
    ...initParametersOf(descriptor.contextParameters),
    getPortletContextName: () => descriptor.displayName ?? definition.name,
    getServerInfo: () => `wsrp-portal/${packageVersion}`,
    getMajorVersion: () => 2,
    getMinorVersion: () => 0,
    getContainerRuntimeOptions: () => [...SUPPORTED_RUNTIME_OPTIONS],
    getAttribute: <T>(name: string) => (attributes.get(name) ?? null) as T | null,
    setAttribute: (name, value) =>
      void (value === null || value === undefined ? attributes.delete(name) : attributes.set(name, value)),
    removeAttribute: (name) => void attributes.delete(name),
    getAttributeNames: () => [...attributes.keys()],
    getRequestDispatcher: (path, charset) => createDispatcher(templates, getBundle, dropped, path, charset),
    getMimeType: (file) => mimeTypeOf(file, descriptor.mimeTypes) ?? null,
    getRealPath: (path) => pathWithin(root, path) ?? null,
    getResource(path) {
      const full = pathWithin(root, path);
      return full && existsSync(full) ? pathToFileURL(full) : null;
    },
    getResourceAsStream(path) {
      const file = fileWithin(root, path);
      return file ? createReadStream(file) : null;
    },
    getResourcePaths(path) {
      const folder = pathWithin(root, path);
      if (!folder || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return null;
      const entries = readdirSync(folder, { withFileTypes: true });
      return entries.map((entry) => posix.join("/", path, entry.name, entry.isDirectory() ? "/" : "")).sort();
    },
    async getPublicResource(path) {
      const file = await findPublicFile(files, path);
      return file ? readFile(file.path) : null;
    },
    log(message, error) {
      traceToSource(error);
      if (error === undefined) log.info({ application: definition.name }, message);
      else log.error({ application: definition.name, err: error }, message);
    },
  };
}

export function createConfig(
  { descriptor, definition, bundles }: DescribedPortlet,
  application: ApplicationDescriptor,
  context: PortletContext,
): PortletConfig {
  const byLocale = new Map<string, ResourceBundle>();
  return {
    ...initParametersOf(descriptor.initParameters),
    getPortletName: () => descriptor.name,
    getPortletContext: () => context,
    getResourceBundle(locale = "") {
      let bundle = byLocale.get(locale);
      if (bundle) return bundle;
      if (byLocale.size >= MAX_CACHED_LOCALES) byLocale.clear();
      byLocale.set(locale, (bundle = bundleFor(bundles, locale)));
      return bundle;
    },
    getSupportedLocales: () => [...definition.locales],
    getDefaultNamespace: () => application.defaultNamespace,
    getProcessingEventQNames: () => descriptor.processingEvents.map((name) => QName.valueOf(name)),
    getPublishingEventQNames: () => descriptor.publishingEvents.map((name) => QName.valueOf(name)),
    getPublicRenderParameterNames: () => descriptor.publicParameters.map(({ identifier }) => identifier),
    getContainerRuntimeOptions: () => structuredClone(descriptor.runtimeOptions),
  };
}

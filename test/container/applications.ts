// Small applications for tests, and a host that drives them through the real container.
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import yazl from "yazl";
import { createContainer } from "../../src/container/container.js";
import { applySessionChange } from "../../src/container/session-change.js";
import * as api from "../../src/portlet/index.js";
import { onCleanup } from "../support/cleanup.js";
import { tempFolder, writeFiles } from "../support/folders.js";
import { recordingLog } from "../support/logs.js";

export const PORTLET_FILE = "WEB-INF/classes/P.ts";

/** A module that imports the whole API on its first line, so that `source` starts on the second. */
export const moduleOf = (source) => `import { ${Object.keys(api).join(", ")} } from "wsrp-portal";\n${source}`;
export const portletOf = (members) => moduleOf(`export default class P extends GenericPortlet { ${members} }`);

export function descriptorOf({ portlet = "", app = "", modes = ["edit", "help"], className = "P" } = {}) {
  return `<portlet-app xmlns="http://java.sun.com/xml/ns/portlet/portlet-app_2_0.xsd" xmlns:x="urn:x" version="2.0">
    <portlet><portlet-name>P</portlet-name><portlet-class>${className}</portlet-class>
      <supports><mime-type>text/html</mime-type>${modes.map((m) => `<portlet-mode>${m}</portlet-mode>`).join("")}</supports>
      ${portlet}</portlet>${app}</portlet-app>`;
}

/** The files of an application whose one portlet, `P`, has these class members. */
export function filesOf(members, options = {}) {
  return { "WEB-INF/portlet.xml": descriptorOf(options), [PORTLET_FILE]: portletOf(members), ...options.files };
}

export function folderOf(files, name = "app") {
  const folder = join(tempFolder(), name);
  writeFiles(folder, files);
  return folder;
}

export async function archiveOf(files, path = join(tempFolder(), "app.war"), entryOptions = {}) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), name, entryOptions[name]);
  zip.end();
  await pipeline(zip.outputStream, createWriteStream(path));
  return path;
}

export const mapOf = (record) => new Map(Object.entries(record).map(([name, value]) => [name, [value].flat()]));

/** A container, with one user's preferences and session kept between calls. */
export function createHost(options = {}) {
  const { log, entries } = recordingLog();
  const container = createContainer({ log, cacheFolder: tempFolder(), ...options });
  onCleanup(() => container.close());
  const host = { container, entries, stored: new Map(), session: undefined, urls: [] };
  for (const phase of ["render", "action", "event", "resource"]) {
    host[phase] = async (overrides = {}) => {
      const result = await container[phase]({
        portlet: "app.P",
        windowId: "w1",
        namespace: "ns_",
        mode: "view",
        windowState: "normal",
        renderParameters: new Map(),
        locales: ["en"],
        urls: {
          portletUrl: (url) => `/url?n=${host.urls.push(structuredClone(url))}&type=${url.type}`,
          fileUrl: (path) => `file:${path}`,
          proxyUrl: (url) => `proxy:${url}`,
        },
        preferences: { stored: host.stored, store: async (values) => void (host.stored = values) },
        session: host.session,
        ...overrides,
      });
      if (result.session) host.session = applySessionChange(host.session, result.session);
      return result;
    };
  }
  host.markup = async (overrides) => (await host.render(overrides)).markup;
  host.json = async (overrides) => JSON.parse(await host.markup(overrides));
  return host;
}

export async function hostOf(members, options = {}) {
  const host = createHost(options.container);
  host.folder = folderOf(filesOf(members, options));
  await host.container.deploy(host.folder);
  return host;
}

/** A portlet whose view is the JSON of an expression. */
export const viewOf = (expression) =>
  `doView(request, response) { response.write(JSON.stringify(${expression}, (_, v) => v instanceof Map ? Object.fromEntries(v) : v)); }`;

/** What the portlet threw. */
export const causeOf = (call) =>
  call.then(
    () => "no failure",
    (error) => `${error.cause?.name}: ${error.cause?.message}`,
  );

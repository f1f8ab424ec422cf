// `<container-runtime-option>`: the standard's place for what only one container understands.
import type { PortletDescriptor } from "./model.js";
import type { Element } from "./xml-tree.js";

const isFlag = (value: string): boolean => /^(true|false)$/i.test(value);
const isSeconds = (value: string): boolean => Number(value) > 0 && Number(value) <= 86_400;

const OPTIONS: Record<string, [expected: string, accepts: (value: string) => boolean]> = {
  "wsrp.timeoutSeconds": ["a number of seconds above 0 and up to 86400", isSeconds],
  "wsrp.timeoutMessage": ["some text", (value) => value !== ""],
  "wsrp.usesMethodGet": ["true or false", isFlag],
  "wsrp.needsVersion2": ["true or false", isFlag],
  "javax.portlet.escapeXml": ["true or false", isFlag],
  // Always on, since `doHeaders` runs in every render.
  "javax.portlet.renderHeaders": ["true or false", isFlag],
};

export const SUPPORTED_RUNTIME_OPTIONS = Object.keys(OPTIONS);

export function readRuntimeOptions(parent: Element, inherited?: Map<string, string[]>): Map<string, string[]> {
  const options = new Map(inherited);
  for (const element of parent.all("container-runtime-option")) {
    const name = element.required("name");
    const values = element.texts("value");
    if (!Object.hasOwn(OPTIONS, name)) {
      element.warn(`the runtime option "${name}" is not supported and is ignored`);
      continue;
    }
    const [expected, accepts] = OPTIONS[name]!;
    if (!accepts(values[0] ?? "")) element.fail(`the runtime option "${name}" must be ${expected}`);
    options.set(name, values);
  }
  return options;
}

export function applyRuntimeOptions(portlet: PortletDescriptor): void {
  const option = (name: string): string | undefined => portlet.runtimeOptions.get(`wsrp.${name}`)?.[0];
  const seconds = option("timeoutSeconds");
  if (seconds) portlet.renderTimeout = { seconds: Number(seconds), message: option("timeoutMessage") };
  portlet.usesMethodGet = option("usesMethodGet")?.toLowerCase() === "true";
  const coordinates =
    portlet.processingEvents.length + portlet.publishingEvents.length + portlet.publicParameters.length;
  portlet.needsVersion2 = (option("needsVersion2")?.toLowerCase() ?? String(coordinates > 0)) === "true";
}

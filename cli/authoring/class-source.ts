// The TypeScript that `wsrp new` writes.
import * as api from "../../src/portlet/index.js";
import { toClassName } from "./questions.js";

const STANDARD_MODES: string[] = Object.values(api.PortletMode);
const TYPES =
  /\b((Render|Action|Event|Resource|Portlet)(Request|Response)|FilterChain|PortletFilter|PortletPreferences|PreferencesValidator|PortletURL(GenerationListener)?)\b(?!\()/g;
const VALUES = /\b(GenericPortlet(?= \{)|html(?=`)|RenderMode(?=\())/g;

export const isStandardMode = (mode: string): boolean => STANDARD_MODES.includes(mode);

export function method(signature: string, ...body: string[]): string {
  return [`  ${signature} {`, ...body.flatMap((lines) => lines.split("\n")).map((line) => `    ${line}`), "  }"].join(
    "\n",
  );
}

export function renderMethod(mode: string, ...body: string[]): string {
  const signature = `do${toClassName(mode)}(request: RenderRequest, response: RenderResponse): void`;
  if (isStandardMode(mode)) return method(`override ${signature}`, ...body);
  return `  @RenderMode(${JSON.stringify(mode)})\n${method(signature, ...body)}`;
}

/** A module with one class, and the imports that it needs. */
export function classSource(name: string, heritage: string, methods: string[]): string {
  const body = `${heritage} {\n${methods.join("\n\n")}\n}\n`;
  const used = (pattern: RegExp): string[] => [...new Set(body.match(pattern))].sort((a, b) => a.localeCompare(b));
  const [values, types] = [used(VALUES), used(TYPES)];
  const className = toClassName(name) + ([...values, ...types].includes(toClassName(name)) ? "Port" : "");
  return [
    ...(values.length ? [`import { ${values.join(", ")} } from "wsrp-portal";`] : []),
    `import type { ${types.join(", ")} } from "wsrp-portal";`,
    "",
    `export default class ${className} ${body}`,
  ].join("\n");
}

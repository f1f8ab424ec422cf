// The URL templates for portlets that write their own URLs. Each is itself a token, so what the producer fills in
// is rewritten like any other markup: its resources get signed, and it holds nothing of one visitor or one page view.
import type { Templates } from "../../../src/protocol/types.js";
import { TOKEN_END, TOKEN_START } from "../../../src/protocol/url-parameters.js";
import type { Version } from "../../../src/protocol/version.js";

function templatesOf(version: Version): Templates {
  const since2 = (...names: string[]): string[] => (version === 2 ? names : []);
  const render = ["navigationalState", ...since2("navigationalValues"), "mode", "windowState", "fragmentID"];
  const action = [...render, "interactionState"];
  const resource = [
    "url",
    "requiresRewrite",
    ...since2("resourceID", "resourceState", "resourceCacheability", "preferOperation"),
  ];
  const template = (type: string, names: string[], secure = ""): string =>
    `${TOKEN_START}wsrp-urlType=${type}${names.map((name) => `&wsrp-${name}={wsrp-${name}}`).join("")}${secure}${TOKEN_END}`;
  const secure = "&wsrp-secureURL=true";
  return {
    defaultTemplate: template("{wsrp-urlType}", [...action, ...resource]),
    blockingActionTemplate: template("blockingAction", action),
    renderTemplate: template("render", render),
    resourceTemplate: template("resource", [...resource, "fragmentID"]),
    secureDefaultTemplate: template("{wsrp-urlType}", [...action, ...resource], secure),
    secureBlockingActionTemplate: template("blockingAction", action, secure),
    secureRenderTemplate: template("render", render, secure),
    secureResourceTemplate: template("resource", [...resource, "fragmentID"], secure),
  };
}

export const URL_TEMPLATES: Record<Version, Templates> = { 1: templatesOf(1), 2: templatesOf(2) };

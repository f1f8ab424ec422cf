// The portlet tag libraries of JSR 168 and 286.
import { callCode } from "../code.js";
import { deliver, options, parameterRule, parametersOf, rule, type Rule, type Rules } from "./rule.js";

function urlRule(takes: string): Rule {
  return rule(`var ${takes}`, (t, tag) => {
    // The tags of JSR 168 do not escape a URL, and pages count on that in their scripts.
    const isFirstVersion = /\/portlet$|\bportlet\.tld$/.test(t.setting.libraries.get(tag.prefix)!.uri);
    const more: [string, string][] = isFirstVersion && !tag.attributes.has("escapeXml") ? [["escapeXml", "false"]] : [];
    return deliver(t, tag, callCode(`page.${tag.name}`, parametersOf(t, tag), options(t, tag, takes, more)));
  });
}

const STATE = "portletMode windowState secure copyCurrentRenderParameters escapeXml";

export const PORTLET: Rules = {
  // Its objects are always there.
  defineObjects: rule("", () => ""),
  namespace: rule("", (t) => t.write({ js: "page.namespace" })),
  renderURL: urlRule(STATE),
  actionURL: urlRule(`name ${STATE}`),
  resourceURL: urlRule("id cacheability secure escapeXml"),
  param: parameterRule(/URL$/),
  property: rule("name value", (t, tag) => {
    t.differs("WSRP has no place for a URL's property", tag.line);
    return "";
  }),
};

import { quoted } from "../../src/protocol/message-error.js";
import type { PortletDescription, ServiceDescription } from "../../src/protocol/types.js";
import { isPlainTag } from "../../src/text/locale.js";
import type { Findings } from "./findings.js";

const LONGEST_HANDLE = 255;

/** What WSRP allows, and a known consumer does not take. */
function checkKnownConsumers(
  { portletHandle, markupTypes, usesMethodGet }: PortletDescription,
  findings: Findings,
): void {
  const refuse = (what: string, advice: string): void =>
    findings.warning("consumer-refuses", `GateIn refuses the whole description, because a portlet has ${what}`, advice);
  const name = quoted(portletHandle);
  const odd = markupTypes
    .flatMap(({ locales = [] }) => locales)
    .find((locale) => locale !== "*" && !isPlainTag(locale));
  if (odd !== undefined)
    refuse(`the locale ${quoted(odd)}: ${name}`, "Declare only locales of the forms xx and xx-YY.");
  if (markupTypes.some(({ mimeType }) => /^\*(\/\*)?$/.test(mimeType)))
    refuse(`a wildcard for its MIME type: ${name}`, "Name each type, such as text/html.");
  if (usesMethodGet) {
    const advice = "Nothing, unless it is meant for GateIn. Then have its forms use POST.";
    findings.note("consumer-refuses", `GateIn hides ${name}, because it declares usesMethodGet`, advice);
  }
}

/** The rules for a service description that its schema does not show. */
export function checkDescription({ offeredPortlets = [] }: ServiceDescription, findings: Findings): void {
  if (offeredPortlets.length === 0) {
    findings.warning(
      "no-portlets",
      "the producer offers no portlets",
      "Publish some at the producer. It may offer them only to certain registrations.",
    );
  }
  const handles = new Set<string>();
  for (const portlet of offeredPortlets) {
    const { portletHandle, markupTypes } = portlet;
    checkKnownConsumers(portlet, findings);
    const name = quoted(portletHandle);
    if (handles.has(portletHandle))
      findings.error("bad-handle", `two portlets have the handle ${name}`, "Give each its own.");
    handles.add(portletHandle);
    if (!portletHandle || portletHandle.length > LONGEST_HANDLE) {
      findings.error(
        "bad-handle",
        `the handle ${name} has ${portletHandle.length} characters`,
        `Keep handles to between 1 and ${LONGEST_HANDLE}.`,
      );
    }
    if (
      !markupTypes.some(
        ({ modes, windowStates }) => modes.includes("wsrp:view") && windowStates.includes("wsrp:normal"),
      )
    ) {
      findings.error(
        "no-view-mode",
        `${name} does not list wsrp:view with wsrp:normal`,
        "Every portlet must. The wsrp: prefix is part of each name.",
      );
    }
  }
}

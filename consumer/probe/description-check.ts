import { quoted } from "../../src/protocol/message-error.js";
import type { ServiceDescription } from "../../src/protocol/types.js";
import type { Findings } from "./findings.js";

const LONGEST_HANDLE = 255;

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
  for (const { portletHandle, markupTypes } of offeredPortlets) {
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

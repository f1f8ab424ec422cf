import type { StateResult } from "../../src/container/invocation.js";
import type { UpdateResponse } from "../../src/protocol/types.js";
import { writeEvent } from "./event-payload.js";
import { encodeParameters, toNamedStrings } from "./parameters.js";
import type { PortletWindow } from "./window.js";

/** The outcome of an action or of events. The navigational state is always given, since consumers read none in two ways. */
export function toUpdate(window: PortletWindow, result: StateResult): UpdateResponse {
  return {
    events: result.events.map((event) => writeEvent(event, window.application.events)),
    navigationalContext: {
      opaqueValue: encodeParameters(result.renderParameters),
      publicValues: toNamedStrings(result.publicParameters),
    },
    newMode: result.mode && window.writeMode(result.mode),
    newWindowState: result.windowState && window.writeWindowState(result.windowState),
  };
}

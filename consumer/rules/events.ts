import { versionOfTypes } from "../../src/protocol/version.js";
import { splitQName } from "../../src/protocol/xml/qname.js";
import { handledAs } from "../page/index.js";
import type { Findings } from "./findings.js";
import type { Offer } from "./offer.js";
import type { SeenCall } from "./seen-call.js";

const MOST_EVENTS = 100;

/** Whether the events that a portlet is sent, and those that it publishes, are in its description. */
export function checkEvents({ request, response }: SeenCall, offer: Offer, findings: Findings): void {
  const service = offer.description;
  if (!service?.offeredPortlets) return;
  const own = offer.portlet(request.portletContext?.portletHandle);
  // A clone from before the first call that was seen could be of any portlet.
  const candidates = own ? [own] : service.offeredPortlets;
  const undeclared = (events: { name: string }[] = [], list: "handledEvents" | "publishedEvents"): string[] =>
    events
      .slice(0, MOST_EVENTS)
      .map(({ name }) => name)
      .filter((name) => !versionOfTypes(splitQName(name).namespace))
      .filter((name) => !candidates.some((one) => handledAs([name], { ...one, handledEvents: one[list] }, service)));
  for (const name of undeclared(request.eventParams?.events, "handledEvents")) {
    findings.warning(
      "undeclared-event",
      `the consumer sends the event ${name}, which the portlet does not list in handledEvents`,
      "Compare the names, with their namespaces. Correct the consumer's wiring, or declare the event or an alias for it.",
    );
  }
  for (const name of undeclared(response?.updateResponse?.events, "publishedEvents")) {
    findings.warning(
      "undeclared-event",
      `the portlet publishes the event ${name}, which it does not list in publishedEvents`,
      "Declare it, as a supported-publishing-event in portlet.xml. A consumer that wires events by description will not pass it on.",
    );
  }
}

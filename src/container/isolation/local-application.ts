// An application that runs in the thread that calls it.
import { Application } from "../application/application.js";
import type { PortletSlot } from "../application/portlet-slot.js";
import { validateOutsidePreferences } from "../runtime/outside-preferences.js";
import * as phases from "../runtime/phases.js";
import type { ServedApplication, ServedPortlet } from "./served.js";

function serve(slot: PortletSlot): ServedPortlet {
  return {
    definition: slot.definition,
    location: slot.application.location,
    get initFailure() {
      return slot.initFailure;
    },
    render: (invocation) => phases.render(slot, invocation),
    action: (invocation) => phases.action(slot, invocation),
    event: (invocation) => phases.event(slot, invocation),
    resource: (invocation) => phases.resource(slot, invocation),
    validatePreferences: (values, previous) => validateOutsidePreferences(slot, values, previous),
  };
}

export class LocalApplication extends Application implements ServedApplication {
  portlets: ServedPortlet[] = [];

  override async start(): Promise<void> {
    await super.start();
    this.portlets = this.slots.map(serve);
  }
}

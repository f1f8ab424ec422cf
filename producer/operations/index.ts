import type { Operation } from "../../src/protocol/operations.js";
import type { Handler } from "../call.js";
import * as clones from "./clones.js";
import * as exporting from "./export-portlets.js";
import { getMarkup } from "./get-markup.js";
import { getPortletDescription } from "./get-portlet-description.js";
import { getResource } from "./get-resource.js";
import { getServiceDescription } from "./get-service-description.js";
import { handleEvents } from "./handle-events.js";
import { importPortlets } from "./import-portlets.js";
import * as lifetimes from "./lifetimes.js";
import { performBlockingInteraction } from "./perform-blocking-interaction.js";
import * as properties from "./portlet-properties.js";
import * as registration from "./registration.js";
import * as sessions from "./sessions.js";

/** The type makes sure that no operation is missing. */
export const HANDLERS: { [O in Operation]: Handler<O> } = {
  getServiceDescription,
  getMarkup,
  getResource,
  performBlockingInteraction,
  handleEvents,
  getPortletDescription,
  importPortlets,
  ...sessions,
  ...registration,
  ...lifetimes,
  ...clones,
  ...properties,
  ...exporting,
};

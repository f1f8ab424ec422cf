// The schemas that check the options of options.ts, and fill in their defaults.
import { z } from "zod";
import { secret } from "../../src/settings/fields.js";
import type { Assert, Describes } from "../../src/settings/options.js";
import { engineKeys, pageKeys, pageLimits, producerSettings, uniqueBy, windowSettings } from "../page/model/index.js";
import type { PortletPageOptions, RemotePortletsOptions } from "./options.js";

const text = (english: string, description: string): z.ZodDefault<z.ZodString> =>
  z.string().default(english).describe(description);

const texts = z.strictObject({
  loading: text("This is taking longer than usual.", "For a window that has missed the assembly timeout."),
  load: text("Load it now", "The link beside it, for browsers without script."),
  timeout: text("This portlet did not answer in time.", "For a timeout with no timeoutMessage."),
  error: text("This portlet is not available just now.", "For any other failure."),
  stale: text("This portlet is not answering, so this is an earlier copy.", "Above a stale copy."),
  actionFailed: text("The portlet could not carry out your request.", "After an action that the portlet refused."),
  actionNotSent: text("Your request was not sent, and nothing was changed.", "After an action that was not sent."),
  outcomeUnknown: text(
    "No answer came, so your request may or may not have been carried out. Check before you send it again.",
    "After an action that got no answer.",
  ),
});

export type Texts = z.output<typeof texts>;

// Frames and the theme are the portal's, and every update here loads the page. Refusing a key is better than ignoring it.
const producer = producerSettings.extend({
  isolation: z.literal("none", { error: "only the portal has sandboxed frames" }).default("none"),
  updates: z.literal("page", { error: "only the portal updates windows in place" }).default("page"),
  surface: z.literal("theme", { error: "only the portal has a dark theme" }).default("theme"),
});
const placedWindow = windowSettings.omit({ isolation: true, updates: true });

export const middlewareSettings = z.strictObject({
  producers: z.array(producer).superRefine(uniqueBy("name", "producer")).describe("As in a portal's configuration."),
  data: z.string().optional().describe("A folder for registrations, sessions and preferences."),
  database: secret.optional().describe("A postgres:// URL in its place, for several instances."),
  pathPrefix: z
    .string()
    .regex(/^(\/[\w.~%-]+)*$/, 'expected a path such as "/intranet"')
    .default("")
    .describe("What a reverse proxy takes off the front of each path."),
  texts: texts.prefault({}).describe("The words of placeholders and notices, as plain text."),
  ...engineKeys,
  limits: pageLimits.prefault({}).describe("Bounds on sizes, counts and times."),
});

export const middlewarePageSettings = z.strictObject({
  name: pageKeys.name.describe("Preferences are kept under it."),
  public: pageKeys.public.default(true).describe("With false, a request with no user is refused with 401."),
  roles: pageKeys.roles,
  assemblyTimeoutSeconds: pageKeys.assemblyTimeoutSeconds,
  windows: z.array(placedWindow).superRefine(uniqueBy("id", "window")).describe("As in a portal's columns."),
});

/** @assertion */
export type OptionsMatch = Assert<Describes<Omit<RemotePortletsOptions, "user" | "log">, typeof middlewareSettings>>;
/** @assertion */
export type PageOptionsMatch = Assert<Describes<PortletPageOptions, typeof middlewarePageSettings>>;

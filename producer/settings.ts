import { z } from "zod";
import { flag, longSeconds, seconds } from "../src/settings/fields.js";
import { authenticationSettings } from "./access/settings.js";
import { producerLimits } from "./limits.js";
import type { RegistrationCheck } from "./options.js";

const name = z.string().trim().min(1, "expected a name");

const registrationProperty = z.strictObject({
  name: name.describe("A plain name, or `{namespace}name`."),
  label: z.string().optional().describe("What the consumer's administrator sees beside the field."),
  hint: z.string().optional().describe("Help for filling it in."),
  required: flag.default(true).describe("Whether a consumer must give a value."),
});

const registration = z.strictObject({
  mode: z
    .enum(["open", "required", "out-of-band"])
    .default("open")
    .describe("Whether consumers may register, must register, or must get a handle from the operator."),
  properties: z.array(registrationProperty).default([]).describe("What consumers are asked when they register."),
  check: z
    .union([name, z.custom<RegistrationCheck>((value) => typeof value === "function")], "expected a module's path")
    .optional()
    .describe("A JavaScript module whose default export checks the properties."),
});

const sessions = z.strictObject({
  idleSeconds: longSeconds.default(1800).describe("How long an unused session lasts, unless its portlet says."),
  initCookie: z
    .enum(["none", "perUser", "perGroup"])
    .default("none")
    .describe("Whether consumers must call initCookie, and for whom."),
});

const leases = z.strictObject({
  registrationSeconds: longSeconds.optional().describe("The longest lease of a registration. The default is no end."),
  cloneSeconds: longSeconds.optional().describe("The longest lease of a clone. The default is no end."),
  exportSeconds: longSeconds.default(7 * 86_400).describe("The longest lease of an export by reference."),
  suspendedSeconds: longSeconds.default(7 * 86_400).describe("How long what has expired can still be renewed."),
});

const portlet = z.strictObject({
  timeoutSeconds: seconds.optional().describe("The deadline for rendering it."),
  timeoutMessage: z.string().optional().describe("Plain text to show when it misses the deadline."),
  usesMethodGet: flag.optional().describe("Whether it has forms with method GET."),
});

const isolation = z.enum(["none", "worker"]);

export const producerSettings = z.strictObject({
  applications: z.array(name).default([]).describe("The folders and archives of portlet applications."),
  deploy: name
    .optional()
    .describe(
      "A folder whose applications are served as they come and go. The default is `deploy` in the data folder.",
    ),
  development: flag.default(false).describe("Reload applications on save, and show their errors in the window."),
  strict: flag.default(false).describe("Refuse an application whose descriptors cause warnings."),
  isolation: z
    .union([isolation, z.record(z.string(), isolation)])
    .default("none")
    .describe("`worker` runs each application in a thread of its own. A map sets it for single applications, by name."),
  registration: registration.prefault({}).describe("How consumers register."),
  authentication: authenticationSettings.prefault({}).describe("How consumers and their users are authenticated."),
  sessions: sessions.prefault({}).describe("Portlet sessions."),
  leases: leases.prefault({}).describe("The lifetimes of registrations, clones and exports."),
  urlTemplates: flag.default(false).describe("Ask consumers for URL templates, so that they need not rewrite markup."),
  portlets: z.record(z.string(), portlet).default({}).describe("Settings of single portlets, by handle."),
  testPage: flag.optional().describe("Whether `/` shows the portlets. The default is yes, to whoever could call them."),
  limits: producerLimits.prefault({}).describe("Bounds on sizes, counts and times."),
});

export type ProducerSettings = z.output<typeof producerSettings>;

import { z } from "zod";
import { flag, longSeconds, seconds, secret } from "../src/settings/fields.js";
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

const account = z
  .strictObject({
    name: name.describe("The user name, for HTTP Basic and UsernameToken."),
    password: secret.pipe(z.string().min(1, "expected a password")).optional().describe("Its password."),
    certificateName: name.optional().describe("The common name of a client certificate that `tls.ca` issued."),
    certificateFingerprint: z
      .string()
      .transform((text) => text.replace(/[\s:]/g, "").toUpperCase())
      .pipe(z.string().regex(/^[0-9A-F]{64}$/, "expected a SHA-256 fingerprint"))
      .optional()
      .describe("The SHA-256 fingerprint of one client certificate, whoever issued it."),
    applications: z.array(name).optional().describe("The applications that it may use. The default is all."),
  })
  .refine((a) => a.password ?? a.certificateName ?? a.certificateFingerprint, {
    error: "expected a password, a certificateName or a certificateFingerprint",
  });

const authentication = z.strictObject({
  consumers: z
    .array(account)
    .refine((all) => new Set(all.map((one) => one.name)).size === all.length, "expected each name once")
    .default([])
    .describe("Who may call. With none listed, anyone may."),
  methods: z
    .array(z.enum(["basic", "token", "digest", "certificate"]))
    .min(1)
    .default(["basic", "token", "digest", "certificate"])
    .describe("How they may prove who they are."),
  clockSkewSeconds: seconds.default(300).describe("How far the time in a security header may be from ours."),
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

export const producerSettings = z.strictObject({
  applications: z.array(name).default([]).describe("The folders and archives of portlet applications."),
  deploy: name
    .optional()
    .describe(
      "A folder whose applications are served as they come and go. The default is `deploy` in the data folder.",
    ),
  development: flag.default(false).describe("Reload applications on save, and show their errors in the window."),
  strict: flag.default(false).describe("Refuse an application whose descriptors cause warnings."),
  registration: registration.prefault({}).describe("How consumers register."),
  authentication: authentication.prefault({}).describe("How consumers are authenticated."),
  sessions: sessions.prefault({}).describe("Portlet sessions."),
  leases: leases.prefault({}).describe("The lifetimes of registrations, clones and exports."),
  urlTemplates: flag.default(false).describe("Ask consumers for URL templates, so that they need not rewrite markup."),
  portlets: z.record(z.string(), portlet).default({}).describe("Settings of single portlets, by handle."),
  testPage: flag.optional().describe("Whether `/` shows the portlets. The default is yes, to whoever could call them."),
  limits: producerLimits.prefault({}).describe("Bounds on sizes, counts and times."),
});

export type ProducerSettings = z.output<typeof producerSettings>;

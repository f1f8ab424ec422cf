import { z } from "zod";
import { count, flag, longSeconds, seconds, secret } from "../../../src/settings/fields.js";
import type { Assert, Describes } from "../../../src/settings/options.js";
import { toLanguageTag } from "../../../src/text/locale.js";
import { clientLimits, clientSettings } from "../settings.js";
import type { ProducerConnectionOptions } from "./options.js";

const asText = (value: unknown): unknown => (["number", "boolean"].includes(typeof value) ? String(value) : value);

const registration = z.strictObject({
  enabled: flag.default(true).describe("Register when the producer has a registration port."),
  consumerName: z
    .string()
    .min(1)
    .optional()
    .describe("The name under which the producer knows us. By default, a unique one."),
  properties: z
    .record(z.string(), z.preprocess(asText, secret))
    .default({})
    .describe("The registration properties that the producer asks for, by local name or as {namespace}name."),
  handle: secret.optional().describe("A registration handle that the producer's operator made. It is used as it is."),
  state: secret.optional().describe("The registration state that came with that handle, in base64."),
  leaseSeconds: longSeconds.optional().describe("The lifetime to ask for. By default, none. Any lease is renewed."),
  whenLost: z
    .enum(["auto", "register", "wait"])
    .default("auto")
    .describe(
      "What to do when the producer no longer knows the registration: register again, wait for an administrator, " +
        "or (auto) register again only if no saved preferences depend on it.",
    ),
});

const breaker = z.strictObject({
  failures: count.default(5).describe("The failures in a row after which calls are refused at once."),
  openSeconds: seconds.default(5).describe("How long calls are refused before one is tried."),
});

const remoteProducerLimits = clientLimits.extend({
  cookies: count.default(100).describe("The cookies kept for one visitor and group. The oldest go first."),
  sessions: count.default(500).describe("The session ids kept for one visitor. The oldest go first."),
  failingPortlets: count.default(1000).describe("The portlets whose failures the breaker remembers."),
  recentCalls: count.default(500).describe("The calls behind the error rate and latencies on the Health screen."),
  traceEntries: count.default(100).describe("The calls that the SOAP trace keeps."),
  traceCharacters: count.default(32_768).describe("How much of each message the SOAP trace keeps."),
  traceSeconds: seconds.default(3600).describe("The longest that the SOAP trace stays on."),
});

/** One entry of a portal's `producers`. */
export const remoteProducerSettings = z.strictObject({
  name: z
    .string()
    .regex(/^[^\s\p{C}]{1,200}$/u, "expected 1 to 200 characters with no spaces")
    .describe("The name by which windows refer to this producer."),
  displayName: z.string().optional().describe("The name that people see."),
  ...clientSettings.shape,
  timeoutMessage: z.string().optional().describe("Plain text for a window whose call ran past its deadline."),
  registration: registration.prefault({}).describe("How to register."),
  locales: z
    .array(z.string().refine(toLanguageTag, "expected a locale such as en or de-CH"))
    .optional()
    .describe("The locales in which to ask for titles and descriptions. By default, all."),
  refreshSeconds: seconds.default(300).describe("How often the WSDL and the service description are read again."),
  retrySeconds: seconds.default(30).describe("The longest pause between attempts to connect."),
  breaker: breaker.prefault({}).describe("When to stop calling a producer, or a portlet, that keeps failing."),
  limits: remoteProducerLimits.prefault({}).describe("Bounds on what this producer can cost."),
});

export type RemoteProducerSettings = z.output<typeof remoteProducerSettings>;

/** @assertion */
export type OptionsMatch = Assert<Describes<ProducerConnectionOptions, typeof remoteProducerSettings>>;

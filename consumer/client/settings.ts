import { z } from "zod";
import { bytes, count, httpUrl, proxyUrl, seconds, secret } from "../../src/settings/fields.js";
import { PEM } from "../../src/ws-security/settings.js";
import { wsSecuritySettings } from "./security/settings.js";
import type { Assert, Describes } from "../../src/settings/options.js";
import type { WsrpClientOptions } from "./options.js";

const withoutLogin = httpUrl.refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url), "put the user and password under basic");

const endpoints = z.strictObject({
  origin: withoutLogin.optional().describe("Replaces the scheme, host and port of every address in the WSDL."),
  serviceDescription: withoutLogin.optional().describe("The address of the service description port."),
  markup: withoutLogin.optional().describe("The address of the markup port."),
  registration: withoutLogin.optional().describe("The address of the registration port."),
  portletManagement: withoutLogin.optional().describe("The address of the portlet management port."),
});

const basic = z.strictObject({
  username: secret.refine((name) => !name.includes(":"), "HTTP Basic allows no colon here").describe("The user name."),
  password: secret.describe("The password."),
});

const tls = z
  .strictObject({
    ca: secret.optional().describe(`A private certificate authority to trust besides the public ones: ${PEM}.`),
    certificate: secret.optional().describe(`The client certificate: ${PEM}.`),
    key: secret.optional().describe(`The client certificate's private key: ${PEM}.`),
    passphrase: secret.optional().describe("The passphrase of the key."),
  })
  .refine((value) => !value.certificate === !value.key, "give both certificate and key, or neither");

export const clientLimits = z.strictObject({
  replyBytes: bytes.default(64 * 1024 ** 2).describe("The size of one SOAP reply, both as sent and decompressed."),
  replyDepth: count.default(100).describe("How deeply the elements of a reply or a WSDL may nest."),
  replyNodes: count.default(500_000).describe("The elements and attributes in one reply or WSDL."),
  wsdlBytes: bytes.default(4 * 1024 ** 2).describe("The size of a WSDL, and of each of its imports."),
  wsdlImports: count.default(20).describe("The imports that are fetched for one WSDL."),
  wsdlImportDepth: count.default(5).describe("How long a chain of WSDL imports may be."),
  wsdlRedirects: count.default(5).describe("The redirects that are followed to one WSDL document."),
  connections: count.default(256).describe("SOAP calls in flight to one producer. One portlet may have half."),
  waitingCalls: count.default(1024).describe("Calls that wait for a connection to one producer."),
  resourceConnections: count.default(128).describe("Proxied resources being fetched from one producer."),
  resourceSeconds: seconds.default(3600).describe("How long one proxied resource may take to arrive whole."),
});

/** How to reach one producer. */
export const clientSettings = z.strictObject({
  wsdl: withoutLogin.describe("The URL of the producer's WSDL."),
  version: z
    .preprocess((value) => Number(value), z.literal([1, 2], { error: "expected 1 or 2" }))
    .optional()
    .describe("The WSRP version to speak. By default, the newest that the WSDL offers."),
  endpoints: endpoints.optional().describe("Addresses to use in place of those in the WSDL."),
  timeoutSeconds: seconds.default(10).describe("The deadline of a whole call, its reply's body included."),
  basic: basic.optional().describe("HTTP Basic credentials."),
  tls: tls.optional().describe("A private certificate authority, and a client certificate."),
  wsSecurity: wsSecuritySettings.optional().describe("WS-Security headers for every call."),
  proxy: proxyUrl.optional().describe("An outgoing HTTP proxy, such as http://user:password@proxy.example:3128."),
  limits: clientLimits.prefault({}).describe("Bounds on what this producer can cost."),
});

export type ClientSettings = z.output<typeof clientSettings>;

/** @assertion */
export type OptionsMatch = Assert<Describes<WsrpClientOptions, typeof clientSettings>>;

// The settings under `authentication`.
import { z } from "zod";
import { flag, seconds, secret } from "../../src/settings/fields.js";
import { isEncrypted, partsOf } from "../../src/ws-security/profiles.js";
import { keyPairSettings, PEM, profileSetting, suiteSetting } from "../../src/ws-security/settings.js";
import type { PasswordCheck, UserIdentifier } from "./options.js";

const name = z.string().trim().min(1, "expected a name");
const functionOrPath = <F>(): z.ZodType<string | F, string | F> =>
  z.union([name, z.custom<F>((value) => typeof value === "function")], "expected a module's path");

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
    signingCertificate: secret.optional().describe(`The certificate of the key that signs its messages: ${PEM}.`),
    profile: profileSetting.optional().describe("The WS-Security profile that it must use."),
    algorithmSuite: suiteSetting.optional().describe("Its algorithms. Any but the default allows SHA-1 and CBC."),
    applications: z.array(name).optional().describe("The applications that it may use. The default is all."),
  })
  .refine((a) => a.password ?? a.certificateName ?? a.certificateFingerprint ?? a.signingCertificate, {
    error: "expected a password, a certificateName, a certificateFingerprint or a signingCertificate",
  })
  .refine(
    // In WS-Security 1.1 the session key signs, so a consumer that has a password needs no certificate.
    (a) => !a.profile || a.signingCertificate || ["none", "protected-wss11"].includes(partsOf(a.profile).protection),
    { path: ["signingCertificate"], error: "this consumer's profile needs it" },
  );

export const authenticationSettings = z
  .strictObject({
    consumers: z
      .array(account)
      .refine((all) => new Set(all.map((one) => one.name)).size === all.length, "expected each name once")
      .default([])
      .describe("Who may call. With none listed, anyone may."),
    methods: z
      .array(z.enum(["basic", "token", "digest", "certificate"]))
      .min(1)
      .default(["basic", "token", "digest", "certificate"])
      .describe("How they may prove who they are, besides by a signature."),
    clockSkewSeconds: seconds.default(300).describe("How far the time in a security header may be from ours."),
    keyPair: keyPairSettings.optional().describe("The producer's key pair, which decrypts requests and signs replies."),
    audience: name
      .optional()
      .describe("The producer's name in SAML assertions. The default is any URL under publicUrl."),
    markupOnly: flag.default(false).describe("Demand credentials and profiles only on the markup port."),
    checkPassword: functionOrPath<PasswordCheck>()
      .optional()
      .describe("A JavaScript module whose default export checks an end user's own password."),
    identifyUser: functionOrPath<UserIdentifier>()
      .optional()
      .describe("A JavaScript module whose default export turns a cookie or a binary token into a user."),
  })
  .refine(
    ({ consumers, keyPair }) =>
      keyPair || !consumers.some(({ profile }) => profile && isEncrypted(partsOf(profile).protection)),
    {
      path: ["keyPair"],
      error: "a consumer's profile encrypts, and so needs it",
    },
  );

export type AuthenticationSettings = z.output<typeof authenticationSettings>;
export type Account = AuthenticationSettings["consumers"][number];

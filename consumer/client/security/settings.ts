import { z } from "zod";
import { flag, secret } from "../../../src/settings/fields.js";
import { isEncrypted, partsOf, signsBody, type SecurityProfile } from "../../../src/ws-security/profiles.js";
import { keyPairSettings, PEM, profileSetting, suiteSetting } from "../../../src/ws-security/settings.js";
import { KEY_REFERENCES } from "../../../src/ws-security/xml-security/key-names.js";

const text = z.string().trim().min(1, "expected text");

const keys = z.strictObject({
  profile: profileSetting.optional().describe("The token that names the visitor, and how messages are protected."),
  username: secret
    .optional()
    .describe("The name in the token. Where that names the visitor, the name for anonymous calls."),
  endUser: flag
    .default(false)
    .describe("Put the signed-in visitor's name in the token. A profile does so anyway, unless it has a password."),
  password: secret.optional().describe("The UsernameToken's password. Without it the token carries only a name."),
  digest: flag.default(false).describe("Send a digest of the password, not its text."),
  timestamp: flag.default(true).describe("Add a Timestamp."),
  signature: keyPairSettings.optional().describe("The portal's key pair, which signs requests and decrypts replies."),
  producerCertificate: secret.optional().describe(`The certificate to encrypt for, and to demand on replies: ${PEM}.`),
  algorithmSuite: suiteSetting
    .optional()
    .describe("The algorithms to send. Any but the default also allows SHA-1 and CBC."),
  keyReference: z.enum(KEY_REFERENCES).optional().describe("How messages name a certificate."),
  issuer: text.optional().describe("The issuer of SAML assertions. The default is www.oracle.com."),
  audience: text.optional().describe("The audience that SAML assertions are restricted to."),
  markupOnly: flag.default(false).describe("Secure only the calls to the markup port."),
});

export type WsSecuritySettings = z.output<typeof keys>;

export function profileIn({ profile, signature }: WsSecuritySettings): SecurityProfile {
  return profile ?? (signature ? "username-signed" : "username");
}

/** The first setting that the profile lacks or would not use, and what is wrong with it. */
function mismatch(settings: WsSecuritySettings): [keyof WsSecuritySettings, string] | undefined {
  const { signature, producerCertificate, password } = settings;
  const profile = profileIn(settings);
  const { token, protection } = partsOf(profile);
  const [needed, unused] = [`the profile ${profile} needs this`, `the profile ${profile} does not use this`];
  // In WS-Security 1.1 the session key signs, so a portal that has a password needs no key pair.
  if (!signature && protection !== "none" && protection !== "protected-wss11") return ["signature", needed];
  if (signature && protection === "none") return ["signature", unused];
  if (!producerCertificate && isEncrypted(protection)) return ["producerCertificate", needed];
  if (producerCertificate && !signsBody(protection)) return ["producerCertificate", unused];
  if (token !== "username")
    return password === undefined ? undefined : ["password", `${unused}; give the portal's password under basic`];
  const samlKey = (["issuer", "audience"] as const).find((key) => settings[key]);
  return samlKey && [samlKey, unused];
}

export const wsSecuritySettings = keys
  .refine((value) => value.password === undefined || value.username || value.endUser, "a password needs a username")
  .refine((value) => !value.digest || value.password !== undefined, "digest needs a password")
  .superRefine((value, context) => {
    const [key, message] = mismatch(value) ?? [];
    if (key) context.addIssue({ code: "custom", path: [key], message });
  });

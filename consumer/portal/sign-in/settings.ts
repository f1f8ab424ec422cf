import { z } from "zod";
import { isLoopback } from "../../../src/loopback.js";
import { flag, httpUrl, seconds, secret } from "../../../src/settings/fields.js";

const names = z.union([z.string().transform((name) => [name]), z.array(z.string())]);

const openId = z.strictObject({
  issuer: httpUrl
    .refine(
      (url) => !URL.canParse(url) || /^https/i.test(url) || isLoopback(new URL(url)),
      "expected https, except on loopback",
    )
    .describe("The provider's issuer URL."),
  clientId: z.string().min(1).describe("The portal's client id at the provider."),
  clientSecret: secret.optional().describe("Its secret. Without one, the portal is a public client."),
  label: z.string().min(1).optional().describe("The provider's name on the sign-in button."),
  scope: z.string().default("openid profile email").describe("The scopes to ask for."),
  nameClaim: z.string().default("preferred_username").describe("The claim that gives a new account its name."),
  rolesClaim: z.string().default("groups").describe('The claim that lists groups, such as "realm_access.roles".'),
  roles: z.record(z.string(), names).default({}).describe("For each value of that claim, the roles that it gives."),
  timeoutSeconds: seconds.default(15).describe("The deadline of each request to the provider."),
});

export const signInSettings = z
  .strictObject({
    passwords: flag.default(true).describe("Whether local accounts may sign in."),
    openId: openId.optional().describe("An OpenID Connect provider."),
  })
  .refine((value) => value.passwords || value.openId, "without passwords, nobody can sign in unless openId is set");

export type SignInSettings = z.output<typeof signInSettings>;
export type OpenIdSettings = z.output<typeof openId>;

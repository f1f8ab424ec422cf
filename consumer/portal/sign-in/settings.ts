import { z } from "zod";
import { isLoopback } from "../../../src/loopback.js";
import { flag, httpUrl, proxyUrl, seconds, secret } from "../../../src/settings/fields.js";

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
  clientAuthentication: z
    .enum(["client_secret_basic", "client_secret_post", "client_secret_jwt"])
    .optional()
    .describe("How the secret is sent. The default is client_secret_basic, unless the provider does not list it."),
  proxy: proxyUrl.optional().describe("An outgoing HTTP proxy for the portal's own requests to the provider."),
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
  .refine(({ openId }) => !openId?.clientAuthentication || openId.clientSecret, {
    path: ["openId", "clientAuthentication"],
    error: "needs a clientSecret",
  })
  .refine((value) => value.passwords || value.openId, "without passwords, nobody can sign in unless openId is set");

export type SignInSettings = z.output<typeof signInSettings>;
export type OpenIdSettings = z.output<typeof openId>;

import { z } from "zod";
import { count, flag, httpUrl, longSeconds, seconds, secret } from "../../../src/settings/fields.js";

const HOUR = 3600;

export const isLoopback = (url: string): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname);

const names = z.union([z.string().transform((name) => [name]), z.array(z.string())]);

const openId = z.strictObject({
  issuer: httpUrl
    .refine((url) => !URL.canParse(url) || /^https/i.test(url) || isLoopback(url), "expected https, except on loopback")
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

export const peopleLimits = z.strictObject({
  accounts: count.default(1_000_000).describe("Accounts, those of the OpenID provider included."),
  signInIdleSeconds: longSeconds.default(8 * HOUR).describe("Idle time after which a person must sign in again."),
  signInSeconds: longSeconds.default(7 * 24 * HOUR).describe("The longest that a sign-in lasts."),
  signInsPerAccount: count.default(100).describe("Browsers signed in to one account. The longest idle go first."),
  cachedSignIns: count.default(10_000).describe("Sign-ins that are also held in memory."),
  attempts: count.default(10).describe("Wrong passwords for one name from one address."),
  attemptsPerName: count.default(100).describe("Wrong passwords for one name from all addresses."),
  attemptsPerAddress: count.default(100).describe("Wrong passwords from one address for all names."),
  attemptSeconds: longSeconds.default(900).describe("The time over which wrong passwords are counted."),
  attemptRecords: count.default(100_000).describe("Names and addresses whose attempts are being counted."),
  waitingPasswords: count.default(64).describe("Passwords that wait to be hashed on one instance."),
  setUpLinkSeconds: longSeconds.default(24 * HOUR).describe("How long a set-up link works."),
});

export type SignInSettings = z.output<typeof signInSettings>;
export type OpenIdSettings = z.output<typeof openId>;
export type PeopleLimits = z.output<typeof peopleLimits>;

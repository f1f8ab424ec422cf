import { z } from "zod";
import { count, longSeconds } from "../../../src/settings/fields.js";

const HOUR = 3600;

export const accountLimits = z.strictObject({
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

export type AccountLimits = z.output<typeof accountLimits>;

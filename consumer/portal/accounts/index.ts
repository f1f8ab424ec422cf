// The stored accounts, passwords and sign-ins. It knows no HTTP, so the command line uses it too.
export {
  DETAILS,
  fullName,
  PROFILE_FIELDS,
  recordedAccount,
  type Account,
  type Details,
  type RolesProblem,
} from "./account.js";
export { Accounts, type AccountChange, type OpenIdUser } from "./accounts.js";
export { Attempts } from "./attempts.js";
export { isCommonPassword } from "./common-passwords.js";
export { accountLimits, type AccountLimits } from "./limits.js";
export { SHORTEST_PASSWORD } from "./passwords.js";
export type { Person } from "./person.js";
export { newTwins, twinsAmong } from "./role-twins.js";
export { ADMINISTRATOR, BUILT_IN_ROLES, DESIGNER, effectiveRoles, splitNames, USER } from "./roles.js";
export { isSetUpLink, issueSetUpLink, spendSetUpLink } from "./set-up-links.js";
export { SignIns, type SignedIn } from "./sign-ins.js";
export { digestOf, newToken } from "./tokens.js";

// A profile's name is the token that carries the user, then how the message is protected.

export const PROFILE_NAMES = [
  "username",
  "username-signed",
  "username-protected-wss10",
  "username-protected-wss11",
  "saml11",
  "saml11-signed-assertion",
  "saml11-signed",
  "saml11-protected-wss10",
  "saml11-protected-wss11",
  "saml20",
  "saml20-signed-assertion",
  "saml20-signed",
  "saml20-protected-wss10",
  "saml20-protected-wss11",
] as const;

/**
 * A WS-Security profile: the token that names the user, then how the message is protected.
 *
 * @example
 * const profile: SecurityProfile = "saml11-signed";
 */
export type SecurityProfile = (typeof PROFILE_NAMES)[number];

export type TokenKind = "username" | "saml11" | "saml20";
export type Protection = "none" | "signed-assertion" | "signed" | "protected-wss10" | "protected-wss11";

export function partsOf(profile: SecurityProfile): { token: TokenKind; protection: Protection } {
  const [token, ...rest] = profile.split("-");
  return { token: token as TokenKind, protection: (rest.join("-") || "none") as Protection };
}

export function profileOf(token: TokenKind, protection: Protection): SecurityProfile {
  return (protection === "none" ? token : `${token}-${protection}`) as SecurityProfile;
}

export const isEncrypted = (protection: Protection): boolean => protection.startsWith("protected");
export const signsBody = (protection: Protection): boolean => protection === "signed" || isEncrypted(protection);
